/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/tracking.h"
#include <gnuradio/mimosm/noise_estimator.h>

namespace gr::mimosm {

namespace {

frame_block::port_layout noise_ports(const pilot_grid& grid, int n_rx, bool keep_pilots,
                                     bool trained)
{
    auto layout = burst_ports(grid, n_rx, keep_pilots, true, { "snr_db" });
    if (trained)
        layout.outputs.push_back(port_group::reals("weights", layout.outputs[0].items));
    return layout;
}

} // namespace

noise_estimator::sptr noise_estimator::make(const pilot_grid::sptr& grid, int n_rx,
                                            bool keep_pilots, bool unit_power, int training)
{
    auto core = core_create(mimosm_noise_estimator_create, mimosm_noise_estimator_destroy,
                            core_of(grid), n_rx, keep_pilots);
    if (unit_power)
        mimosm_noise_estimator_use_unit_power(core.get());
    if (training)
        core_call(mimosm_noise_estimator_use_training, core.get(), training);
    return sptr(new noise_estimator(grid, n_rx, keep_pilots, training != 0, std::move(core)));
}

noise_estimator::noise_estimator(const pilot_grid::sptr& grid, int n_rx, bool keep_pilots,
                                 bool trained, core_ptr<mimosm_noise_estimator> core)
    : frame_block("noise_estimator", noise_ports(*grid, n_rx, keep_pilots, trained)),
      d_grid(grid),
      d_trained(trained),
      d_core(std::move(core))
{
}

void noise_estimator::run(const buffers& io, size_t frames)
{
    const size_t n_rx = layout().inputs[0].antennas;
    const mimosm_scaled output{ io.out<gr_complex>(), *io.out<gr_complex>(n_rx),
                                port_or(*io.out<float>(n_rx + 1), d_snrs, frames),
                                d_trained ? *io.out<float>(n_rx + 2) : nullptr };
    mimosm_noise_estimator_process(d_core.get(), io.in<gr_complex>(), *io.in<gr_complex>(n_rx),
                                   &output, frames);
    for (size_t frame = 0; io.scheduled && frame < frames; frame++)
        add_item_tag(0, nitems_written(0) + frame * layout().outputs[0].items,
                     pmt::intern("snr_db"), pmt::from_double(output.snr_db[frame]));
}

} // namespace gr::mimosm
