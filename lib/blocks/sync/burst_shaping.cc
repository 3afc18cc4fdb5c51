/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/burst_shaping.h>

namespace gr::mimosm {

namespace {

frame_block::port_layout resampling(const char* name, size_t antennas, size_t from, size_t to)
{
    return { { port_group::signals(name, from, antennas) },
             { port_group::signals(name, to, antennas) },
             from };
}

frame_block::port_layout sampler_ports(const burst_format& format, size_t n_rx)
{
    auto layout = resampling("rx", n_rx, format.values().length, format.grid()->size());
    layout.outputs.push_back(port_group::reals("clock_ppm", 1));
    layout.realigns = true;
    return layout;
}

/* A tag on the first sample, such as tx_time, stays on the first of the silence. */
frame_block::port_layout shaper_ports(const mimosm_burst_shaper_config& config)
{
    const size_t length = config.length, before = config.padding / 4;
    auto layout = resampling("tx", config.antennas, length, before + length + config.padding);
    for (size_t sample = 0; sample < length; sample++)
        layout.tag_offsets.push_back(sample ? before + sample : 0);
    return layout;
}

} // namespace

pulse_shaper::sptr pulse_shaper::make(const burst_format::sptr& format)
{
    auto core = core_create(mimosm_pulse_filter_create, mimosm_pulse_filter_destroy,
                            core_of(format), format ? format->n_tx() : 1);
    return sptr(new pulse_shaper(format, std::move(core)));
}

pulse_shaper::pulse_shaper(const burst_format::sptr& format, core_ptr<mimosm_pulse_filter> core)
    : frame_block("pulse_shaper", resampling("tx", format->n_tx(), format->grid()->size(),
                                             format->values().length)),
      d_format(format),
      d_core(std::move(core))
{
}

void pulse_shaper::run(const buffers& io, size_t frames)
{
    mimosm_pulse_filter_shape(d_core.get(), io.in<gr_complex>(), io.out<gr_complex>(), frames);
}

symbol_sampler::sptr symbol_sampler::make(const burst_format::sptr& format, int n_rx)
{
    auto core =
        core_create(mimosm_pulse_filter_create, mimosm_pulse_filter_destroy, core_of(format), n_rx);
    return sptr(new symbol_sampler(format, n_rx, std::move(core)));
}

symbol_sampler::symbol_sampler(const burst_format::sptr& format, size_t n_rx,
                               core_ptr<mimosm_pulse_filter> core)
    : frame_block("symbol_sampler", sampler_ports(*format, n_rx)),
      d_format(format),
      d_core(std::move(core))
{
}

void symbol_sampler::run(const buffers& io, size_t frames)
{
    const port_group& symbols = layout().outputs[0];
    float* clocks = port_or(*io.out<float>(symbols.antennas), d_clocks, frames);
    mimosm_pulse_filter_sample(d_core.get(), io.in<gr_complex>(), io.out<gr_complex>(), clocks,
                               frames);
    for (size_t frame = 0; io.scheduled && frame < frames; frame++)
        add_item_tag(0, nitems_written(0) + frame * symbols.items, pmt::intern("clock_ppm"),
                     pmt::from_double(clocks[frame]));
}

burst_shaper::sptr burst_shaper::make(int n_tx, int length, double backoff_db, int padding,
                                      const std::string& length_tag)
{
    const mimosm_burst_shaper_config config{ n_tx, length, backoff_db, padding };
    auto core = core_create(mimosm_burst_shaper_create, mimosm_burst_shaper_destroy, &config);
    return sptr(new burst_shaper(config, length_tag, std::move(core)));
}

burst_shaper::burst_shaper(const mimosm_burst_shaper_config& config, const std::string& length_tag,
                           core_ptr<mimosm_burst_shaper> core)
    : frame_block("burst_shaper", shaper_ports(config)),
      d_length_key(length_tag.empty() ? nullptr : pmt::intern(length_tag)),
      d_core(std::move(core))
{
}

void burst_shaper::set_backoff_db(double backoff_db)
{
    const auto guard = lock();
    core_call(mimosm_burst_shaper_set_backoff, d_core.get(), backoff_db);
}

void burst_shaper::run(const buffers& io, size_t frames)
{
    mimosm_burst_shaper_process(d_core.get(), io.in<gr_complex>(), io.out<gr_complex>(), frames);
    const size_t length = layout().outputs[0].items;
    for (size_t frame = 0; io.scheduled && frame < frames; frame++) {
        const uint64_t start = nitems_written(0) + frame * length;
        if (d_length_key)
            add_item_tag(0, start, d_length_key, pmt::from_long(static_cast<long>(length)));
        add_item_tag(0, start, pmt::intern("tx_sob"), pmt::PMT_T);
        add_item_tag(0, start + length - 1, pmt::intern("tx_eob"), pmt::PMT_T);
    }
}

} // namespace gr::mimosm
