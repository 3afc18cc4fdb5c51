/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/channel_stats.h>
#include <gnuradio/mimosm/core/grid_fading.h>
#include <gnuradio/mimosm/frame_block.h>
#include <gnuradio/mimosm/pilot_grid.h>

namespace gr::mimosm {

/*! \brief → csi: the channel of every element of a grid, drawn anew every `frames` frames. */
class MIMOSM_API grid_fading_source : public frame_block
{
public:
    using sptr = std::shared_ptr<grid_fading_source>;

    static sptr make(const pilot_grid::sptr& grid, const channel_stats::sptr& stats,
                     uint64_t seed = 0, int frames = 1);

    void set_doppler(double doppler);

    std::optional<bool> draws_anew() const override { return false; }

private:
    grid_fading_source(const pilot_grid::sptr& grid, const channel_stats::sptr& stats,
                       uint64_t seed, core_ptr<mimosm_grid_fading> core);
    void run(const buffers& io, size_t frames) override;
    void restart() override { mimosm_grid_fading_reseed(d_core.get(), seed_of_run(d_seed)); }

    pilot_grid::sptr d_grid;
    channel_stats::sptr d_stats;
    uint64_t d_seed;
    core_ptr<mimosm_grid_fading> d_core;
};

} // namespace gr::mimosm
