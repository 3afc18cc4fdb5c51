/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/estimator_base.h>

namespace gr::mimosm {

/*! \brief Least squares at the pilots, and interpolation. Its variances are those of the noise. */
class MIMOSM_API ls_estimator : public estimator
{
public:
    using sptr = std::shared_ptr<ls_estimator>;

    /*! \param interpolation "linear", "nearest" or "mean"; see mimosm_interpolation */
    static sptr make(const pilot_grid::sptr& grid, int n_rx, double noise_var = 1,
                     bool keep_pilots = false, const std::string& interpolation = "linear",
                     int window = 0);

private:
    using estimator::estimator;
};

} // namespace gr::mimosm
