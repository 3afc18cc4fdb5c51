/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/grid_fading_source.h>

namespace gr::mimosm {

grid_fading_source::sptr grid_fading_source::make(const pilot_grid::sptr& grid,
                                                  const channel_stats::sptr& stats, uint64_t seed,
                                                  int frames)
{
    const mimosm_grid_fading_config config{ core_of(grid), core_of(stats), seed, frames };
    auto core = core_create(mimosm_grid_fading_create, mimosm_grid_fading_destroy, &config);
    return sptr(new grid_fading_source(grid, stats, seed, std::move(core)));
}

grid_fading_source::grid_fading_source(const pilot_grid::sptr& grid,
                                       const channel_stats::sptr& stats, uint64_t seed,
                                       core_ptr<mimosm_grid_fading> core)
    : frame_block(
          "grid_fading_source",
          { {}, { port_group::matrices("csi", grid->size(), stats->n_rx(), stats->n_tx()) } }),
      d_grid(grid),
      d_stats(stats),
      d_seed(seed),
      d_core(std::move(core))
{
}

void grid_fading_source::set_doppler(double doppler)
{
    const auto guard = lock();
    core_call(mimosm_grid_fading_set_doppler, d_core.get(), doppler);
}

void grid_fading_source::run(const buffers& io, size_t frames)
{
    mimosm_grid_fading_process(d_core.get(), *io.out<gr_complex>(), frames);
}

} // namespace gr::mimosm
