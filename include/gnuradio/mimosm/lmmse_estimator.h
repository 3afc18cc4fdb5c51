/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/estimator_base.h>

namespace gr::mimosm {

/*! \brief The LMMSE estimate over time, frequency and space. */
class MIMOSM_API lmmse_estimator : public estimator
{
public:
    using sptr = std::shared_ptr<lmmse_estimator>;

    static sptr make(const pilot_grid::sptr& grid, const channel_models& stats,
                     const noise_model& noise_var, bool keep_pilots = false,
                     const tracking_options& options = {});

private:
    using estimator::estimator;
};

} // namespace gr::mimosm
