/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/channel_stats.h>
#include <gnuradio/mimosm/core/reduced_rank.h>
#include <gnuradio/mimosm/frame_block.h>
#include <gnuradio/mimosm/pilot_grid.h>

namespace gr::mimosm {

/*!
 * \brief rx (whole frames) → rx (data elements), csi for each, and a direction per window.
 *
 * A frame of this block is a window of `blocks` frames. See mimosm_reduced_rank_config.
 */
class MIMOSM_API reduced_rank_estimator : public frame_block
{
public:
    using sptr = std::shared_ptr<reduced_rank_estimator>;

    static sptr make(const pilot_grid::sptr& grid, int n_rx, int taps, int tx_order, int blocks = 1,
                     int time_order = 1, int rx_order = 0, int fft_size = 0, int iterations = 0,
                     std::optional<double> start = {}, bool keep_pilots = false);

    /*! The error per entry of H that the formula predicts. */
    double mse(const channel_stats::sptr& stats, double noise_var,
               std::optional<double> direction = {}) const;

private:
    reduced_rank_estimator(const pilot_grid::sptr& grid, const mimosm_reduced_rank_config& config,
                           core_ptr<mimosm_reduced_rank> core);
    void run(const buffers& io, size_t frames) override;

    pilot_grid::sptr d_grid;
    core_ptr<mimosm_reduced_rank> d_core;
};

} // namespace gr::mimosm
