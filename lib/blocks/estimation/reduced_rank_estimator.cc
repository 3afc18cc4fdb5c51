/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/tracking.h"
#include <gnuradio/mimosm/reduced_rank_estimator.h>

namespace gr::mimosm {

namespace {

frame_block::port_layout reduced_rank_ports(const pilot_grid& grid,
                                            const mimosm_reduced_rank_config& config)
{
    auto layout = estimate_ports(grid, config.n_rx, config.keep_pilots, config.blocks);
    layout.frame_uses = grid.size() * config.blocks;
    layout.inputs = { port_group::signals("rx", layout.frame_uses, config.n_rx) };
    layout.outputs.push_back(port_group::reals("direction", 1));
    layout.realigns = true;
    layout.steady_uses = grid.size();
    layout.start_step = grid.size();
    return layout;
}

} // namespace

reduced_rank_estimator::sptr
reduced_rank_estimator::make(const pilot_grid::sptr& grid, int n_rx, int taps, int tx_order,
                             int blocks, int time_order, int rx_order, int fft_size, int iterations,
                             std::optional<double> start, bool keep_pilots)
{
    const mimosm_reduced_rank_config config{
        core_of(grid), n_rx,     blocks,   taps,       tx_order,
        time_order,    rx_order, fft_size, iterations, pointer_to(start),
        keep_pilots
    };
    auto core = core_create(mimosm_reduced_rank_create, mimosm_reduced_rank_destroy, &config);
    return sptr(new reduced_rank_estimator(grid, config, std::move(core)));
}

reduced_rank_estimator::reduced_rank_estimator(const pilot_grid::sptr& grid,
                                               const mimosm_reduced_rank_config& config,
                                               core_ptr<mimosm_reduced_rank> core)
    : frame_block("reduced_rank_estimator", reduced_rank_ports(*grid, config)),
      d_grid(grid),
      d_core(std::move(core))
{
}

double reduced_rank_estimator::mse(const channel_stats::sptr& stats, double noise_var,
                                   std::optional<double> direction) const
{
    double result = 0;
    core_call(mimosm_reduced_rank_mse, d_core.get(), core_of(stats), noise_var,
              pointer_to(direction), &result);
    return result;
}

void reduced_rank_estimator::run(const buffers& io, size_t frames)
{
    const size_t n_rx = layout().inputs[0].antennas;
    mimosm_reduced_rank_process(d_core.get(), io.in<gr_complex>(), io.out<gr_complex>(),
                                *io.out<gr_complex>(n_rx), *io.out<float>(n_rx + 1), frames);
}

} // namespace gr::mimosm
