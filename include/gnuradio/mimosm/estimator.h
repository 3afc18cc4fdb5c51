/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/estimator.h>
#include <gnuradio/mimosm/pilot_receiver.h>

namespace gr::mimosm {

/*!
 * \brief rx (whole frames) → rx (data elements), csi for each, and the variance of each entry's
 * error. With `keep_pilots` the outputs cover every element.
 */
class MIMOSM_API estimator : public pilot_receiver
{
protected:
    estimator(const std::string& name, const pilot_grid::sptr& grid, int n_rx, bool keep_pilots,
              bool reports, core_ptr<mimosm_estimator> core);

private:
    void receive(const buffers& io, const mimosm_frame_reports& reports, size_t frames) override;

    core_ptr<mimosm_estimator> d_core;
};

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
