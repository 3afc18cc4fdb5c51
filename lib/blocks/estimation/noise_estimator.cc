/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/tracking.h"
#include <gnuradio/mimosm/noise_estimator.h>

namespace gr::mimosm {

noise_estimator::sptr noise_estimator::make(const pilot_grid::sptr& grid, int n_rx,
                                            bool keep_pilots, bool unit_power)
{
    auto core = core_create(mimosm_noise_estimator_create, mimosm_noise_estimator_destroy,
                            core_of(grid), n_rx, keep_pilots);
    if (unit_power)
        mimosm_noise_estimator_use_unit_power(core.get());
    return sptr(new noise_estimator(grid, n_rx, keep_pilots, std::move(core)));
}

noise_estimator::noise_estimator(const pilot_grid::sptr& grid, int n_rx, bool keep_pilots,
                                 core_ptr<mimosm_noise_estimator> core)
    : frame_block("noise_estimator", burst_ports(*grid, n_rx, keep_pilots, true, { "snr_db" })),
      d_grid(grid),
      d_core(std::move(core))
{
}

void noise_estimator::run(const buffers& io, size_t frames)
{
    const size_t n_rx = layout().inputs[0].antennas;
    const mimosm_scaled output{ io.out<gr_complex>(), *io.out<gr_complex>(n_rx),
                                port_or(*io.out<float>(n_rx + 1), d_snrs, frames) };
    mimosm_noise_estimator_process(d_core.get(), io.in<gr_complex>(), *io.in<gr_complex>(n_rx),
                                   &output, frames);
    for (size_t frame = 0; io.scheduled && frame < frames; frame++)
        add_item_tag(0, nitems_written(0) + frame * layout().outputs[0].items,
                     pmt::intern("snr_db"), pmt::from_double(output.snr_db[frame]));
}

} // namespace gr::mimosm
