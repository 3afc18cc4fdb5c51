/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/tracking.h"
#include <gnuradio/mimosm/estimator.h>

namespace gr::mimosm {

namespace {

frame_block::port_layout estimator_ports(const pilot_grid& grid, int n_rx, bool keep_pilots)
{
    auto layout = estimate_ports(grid, n_rx, keep_pilots);
    layout.outputs.push_back(port_group::matrices("variance", layout.outputs[0].items, n_rx,
                                                  grid.n_tx(), port_group::item_type::real));
    return layout;
}

} // namespace

estimator::estimator(const std::string& name, const pilot_grid::sptr& grid, int n_rx,
                     bool keep_pilots, bool reports, core_ptr<mimosm_estimator> core)
    : pilot_receiver(name, grid, n_rx, estimator_ports(*grid, n_rx, keep_pilots), reports,
                     mimosm_estimator_tracker(core.get())),
      d_core(std::move(core))
{
}

void estimator::receive(const buffers& io, const mimosm_frame_reports& reports, size_t frames)
{
    const size_t n_rx = layout().inputs[0].antennas;
    const mimosm_estimates output{ io.out<gr_complex>(), *io.out<gr_complex>(n_rx),
                                   *io.out<float>(n_rx + 1) };
    mimosm_estimator_process(d_core.get(), io.in<gr_complex>(), &output, &reports, frames,
                             io.ahead);
}

lmmse_estimator::sptr lmmse_estimator::make(const pilot_grid::sptr& grid,
                                            const channel_models& stats,
                                            const noise_model& noise_var, bool keep_pilots,
                                            const tracking_options& options)
{
    const tracker_config config(grid, stats, noise_var, options);
    auto core = core_create(mimosm_lmmse_estimator_create, mimosm_estimator_destroy, &config.get(),
                            keep_pilots);
    sptr block(new lmmse_estimator("lmmse_estimator", grid, stats[0]->n_rx(), keep_pilots,
                                   options.reports, std::move(core)));
    block->listen_for_stats(stats[0]);
    return block;
}

ls_estimator::sptr ls_estimator::make(const pilot_grid::sptr& grid, int n_rx, double noise_var,
                                      bool keep_pilots, const std::string& interpolation,
                                      int window)
{
    const mimosm_least_squares_config config{ core_of(grid), n_rx, noise_var,
                                              choice<mimosm_interpolation>(
                                                  "interpolation", interpolation,
                                                  { "linear", "nearest", "mean" }),
                                              window };
    auto core =
        core_create(mimosm_ls_estimator_create, mimosm_estimator_destroy, &config, keep_pilots);
    return sptr(new ls_estimator("ls_estimator", grid, n_rx, keep_pilots, false, std::move(core)));
}

} // namespace gr::mimosm
