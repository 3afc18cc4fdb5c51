/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/channel_stats.h>
#include <gnuradio/mimosm/core/stats_estimator.h>
#include <gnuradio/mimosm/frame_block.h>
#include <gnuradio/mimosm/pilot_grid.h>

#include <array>

namespace gr::mimosm {

/*!
 * \brief rx (whole frames) → for each frame, the latest k_factor, |tx_corr[0,1]|, |rx_corr[0,1]|
 * and gain. See core/stats_estimator.h.
 *
 * They are renewed every `period` frames, and then a message on the port "stats" has all that was
 * learned. lmmse_estimator and robust_ml_detector take it.
 */
class MIMOSM_API stats_estimator : public frame_block
{
public:
    using sptr = std::shared_ptr<stats_estimator>;

    /*! `stats` gives what is not learned: the antennas, the Doppler frequency and the profile. */
    static sptr make(const pilot_grid::sptr& grid, const channel_stats::sptr& stats,
                     double noise_var = 0, int window = 0, bool debias = false, int period = 64);

    /*! From all frames so far. It is the given `stats` until two have come. */
    channel_stats::sptr stats() const;
    /*! The mean power of a link. */
    double gain() const;

    void set_noise_var(double noise_var);

private:
    stats_estimator(const pilot_grid::sptr& grid, const channel_stats::sptr& stats, int period,
                    core_ptr<mimosm_stats_estimator> core);
    void run(const buffers& io, size_t frames) override;
    void restart() override;
    void resume() override {} // what it has learned stays
    void renew();

    const pmt::pmt_t d_port = pmt::intern("stats");
    pilot_grid::sptr d_grid;
    channel_stats::sptr d_stats;
    size_t d_period, d_since = 0;
    std::array<float, 4> d_reports = { 0, 0, 0, 1 };
    core_ptr<mimosm_stats_estimator> d_core;
};

} // namespace gr::mimosm
