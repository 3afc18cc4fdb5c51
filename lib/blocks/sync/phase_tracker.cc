/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/tracking.h"
#include "messages.h"
#include <gnuradio/mimosm/phase_tracker.h>

namespace gr::mimosm {

phase_tracker::sptr phase_tracker::make(const burst_format::sptr& format, int n_rx,
                                        const std::string& phase, bool track_clock, bool whiten)
{
    const mimosm_phase_tracker_config config{
        core_of(format), n_rx,
        choice<mimosm_phase_model>("phase", phase, { "common", "independent", "fixed" }),
        track_clock
    };
    auto core = core_create(mimosm_phase_tracker_create, mimosm_phase_tracker_destroy, &config);
    if (whiten)
        mimosm_phase_tracker_use_whitening(core.get());
    return sptr(new phase_tracker(format, n_rx, std::move(core)));
}

phase_tracker::phase_tracker(const burst_format::sptr& format, size_t n_rx,
                             core_ptr<mimosm_phase_tracker> core)
    : frame_block("phase_tracker",
                  burst_ports(*format->grid(), n_rx, true, false, { "clock_ppm", "offset" })),
      d_format(format),
      d_core(std::move(core))
{
}

void phase_tracker::run(const buffers& io, size_t frames)
{
    const size_t n_rx = layout().inputs[0].antennas, size = layout().frame_uses,
                 links = n_rx * d_format->n_tx();
    const size_t width = d_format->grid()->values().config.n_subcarriers;
    const mimosm_tracked output{ io.out<gr_complex>(), *io.out<gr_complex>(n_rx),
                                 port_or(*io.out<float>(n_rx + 1), d_clocks, frames),
                                 *io.out<float>(n_rx + 2) };
    mimosm_phase_tracker_process(d_core.get(), io.in<gr_complex>(), &output, frames);
    for (size_t frame = 0; io.scheduled && frame < frames; frame++) {
        auto about =
            width > 1 ? dictionary({ { "clock_ppm", pmt::from_double(output.clock_ppm[frame]) } })
                      : pmt::make_dict();
        if (output.csi)
            about = pmt::dict_add(
                about, pmt::intern("channel"),
                pmt::init_c32vector(width * links, output.csi + frame * size * links));
        add_item_tag(0, nitems_written(0) + frame * size, pmt::intern("tracking"), about);
    }
}

} // namespace gr::mimosm
