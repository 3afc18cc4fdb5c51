/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "stream_tools.h"
#include <gnuradio/io_signature.h>
#include <gnuradio/mimosm/buffered_block.h>

#include <utility>

namespace gr::mimosm {

namespace {

io_signature::sptr antenna_ports(size_t antennas)
{
    return io_signature::make(static_cast<int>(antennas), static_cast<int>(antennas),
                              sizeof(gr_complex));
}

} // namespace

buffered_block::buffered_block(const std::string& name, size_t antennas, size_t unit)
    : block(name, antenna_ports(antennas), antenna_ports(antennas)), d_antennas(antennas)
{
    set_tag_propagation_policy(TPP_DONT);
    set_output_multiple(static_cast<int>(unit));
    for (int port = 0; port < static_cast<int>(antennas); port++)
        set_min_output_buffer(port, static_cast<long>(std::clamp<size_t>(
                                        16 * unit, 8192, std::max<size_t>(1 << 16, 2 * unit))));
}

buffered_block::signals buffered_block::process(const gr_complex* const* in, size_t samples,
                                                bool last)
{
    const auto guard = lock();
    d_used = true;
    const size_t room =
        static_cast<size_t>(output_multiple()) * (1 + (1 << 16) / output_multiple());
    signals outputs(d_antennas);
    std::vector<gr_complex*> out(d_antennas);
    for (size_t taken = 0, made = 0, more = 1; more || taken < samples;) {
        taken += push(in, taken, samples - taken);
        if (last && taken == samples)
            finish();
        for (size_t a = 0; a < d_antennas; a++) {
            outputs[a].resize(made + room);
            out[a] = outputs[a].data();
        }
        made += more = pull(out.data(), made, room, false);
        for (auto& output : outputs)
            output.resize(made);
    }
    return outputs;
}

void buffered_block::reset()
{
    const auto guard = lock();
    d_used = false;
    d_run = 0;
    restart();
}

bool buffered_block::start()
{
    const auto guard = lock();
    d_full = false;
    if (std::exchange(d_used, true)) {
        d_run++;
        restart();
    }
    return block::start();
}

bool buffered_block::stop()
{
    forget_buffer_sizes(*this);
    return block::stop();
}

uint64_t buffered_block::seed_of_run(uint64_t seed) const { return seed_for(seed, d_run); }

bool buffered_block::input_has_ended() const
{
    for (size_t port = 0; port < d_antennas; port++)
        if (last_items(*this, port) == 0)
            return true;
    return false;
}

/* Asking for nothing gets one more call, for what is still held. */
void buffered_block::forecast(int /*noutput_items*/, gr_vector_int& required)
{
    std::fill(required.begin(), required.end(), d_full || input_has_ended() ? 0 : 1);
}

void buffered_block::take_tags(size_t first, size_t end)
{
    tag_list list;
    std::vector<tag_t> tags;
    for (unsigned port = 0; port < d_antennas; port++) {
        get_tags_in_window(tags, port, first, end);
        for (const auto& tag : tags)
            add_once(list, tag.offset, tag, port);
    }
    for (const auto& [offset, entry] : list)
        take_tag(entry.first);
}

void buffered_block::tag_outputs(const tag_t& tag)
{
    for (unsigned port = 0; port < d_antennas; port++)
        add_item_tag(port, tag);
}

int buffered_block::general_work(int noutput_items, gr_vector_int& ninput_items,
                                 gr_vector_const_void_star& input_items,
                                 gr_vector_void_star& output_items)
{
    const auto guard = lock();
    const auto* in = reinterpret_cast<const gr_complex* const*>(input_items.data());
    const auto* out = reinterpret_cast<gr_complex* const*>(output_items.data());
    const auto unit = static_cast<size_t>(output_multiple()),
               room = std::max(static_cast<size_t>(noutput_items), unit);
    const auto available =
        static_cast<size_t>(*std::min_element(ninput_items.begin(), ninput_items.end()));
    d_used = true;
    const bool ended = input_has_ended();
    if (ended)
        finish();
    size_t taken = 0, made = 0;
    do {
        const size_t more = push(in, taken, available - taken);
        take_tags(taken, taken + more);
        taken += more;
        made += pull(out, made, room - made, true);
        d_full = room - made < unit;
    } while (taken < available && !d_full);
    consume_each(static_cast<int>(taken));
    return ended && !made ? WORK_DONE : static_cast<int>(made);
}

} // namespace gr::mimosm
