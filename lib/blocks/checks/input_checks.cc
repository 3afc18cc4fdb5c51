/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "checks/input_checks.h"
#include "checks/csi_match.h"
#include "checks/csi_tag.h"
#include "checks/upstream.h"
#include "stream_tools.h"
#include <gnuradio/mimosm/core/bit_packing.h>

#include <cmath>

namespace gr::mimosm {

namespace {

/* Looking at every bit would slow a mapper down. Packed bytes show within a few. */
constexpr size_t first_bits = 1 << 16, later_bits = 64;
constexpr std::chrono::seconds patience_with_a_stall(1);

size_t waiting_items(const gr::block& block, size_t port)
{
    const auto reader = block.detail()->input(static_cast<unsigned>(port));
    const gr::thread::scoped_lock guard(*reader->mutex());
    return reader->items_available();
}

bool is_half_full(const gr::block& block, size_t port)
{
    const auto reader = block.detail()->input(static_cast<unsigned>(port));
    return 2 * waiting_items(block, port) >=
           static_cast<size_t>(reader->max_possible_items_available());
}

} // namespace

void input_checks::begin()
{
    d_first.reset();
    d_suspicion.clear();
    d_failed = false;
    d_unchecked = std::any_of(d_block.d_inputs.begin(), d_block.d_inputs.end(),
                              [](const port_group* input) { return input->is_matrix(); });
    if (d_warned_of_channel || d_block.layout().steady_uses < 2 || !d_block.detail())
        return;
    if (const auto warning = unsteady_channel(d_block, d_block.layout().steady_uses)) {
        d_warned_of_channel = true;
        d_block.d_logger->warn("{}", *warning);
    }
}

bool input_checks::may_go_on(const gr_vector_int& required)
{
    if (d_unchecked && matrices_have_come()) {
        d_unchecked = false;
        check_matrices();
    }
    if (!d_suspicion.empty() && !d_failed)
        watch_for_stall(required);
    return !d_failed;
}

bool input_checks::matrices_have_come() const
{
    for (size_t port = 0; port < d_block.d_inputs.size(); port++)
        if (d_block.d_inputs[port]->is_matrix() && !waiting_items(d_block, port) &&
            !last_items(d_block, port))
            return false;
    return true;
}

void input_checks::check_matrices()
{
    std::vector<tag_t> tags;
    for (unsigned port = 0; port < d_block.d_inputs.size(); port++) {
        const port_group& input = *d_block.d_inputs[port];
        if (!input.is_matrix())
            continue;
        d_block.get_tags_in_range(tags, port, 0, 1, csi_format_key());
        const auto format = tags.empty() ? std::nullopt : read_csi_format(tags[0].value);
        if (!format)
            continue;
        if (port == 0)
            d_first = format;
        const auto mismatch = find_mismatch(d_block, port, input, *format, d_first);
        if (!mismatch)
            continue;
        if (mismatch->result != csi_mismatch::outcome::may_stall)
            return report(mismatch->message, mismatch->result == csi_mismatch::outcome::stalls);
        d_suspicion = mismatch->message;
        d_suspect = port;
        d_moved = clock::now();
    }
}

/* The scheduler asks a block that waits for input a few times a second. */
void input_checks::watch_for_stall(const gr_vector_int& required)
{
    const auto starves = [&](size_t empty, size_t full) {
        return waiting_items(d_block, empty) < static_cast<size_t>(required[empty]) &&
               is_half_full(d_block, full);
    };
    const uint64_t progress = d_block.nitems_read(0);
    if (std::exchange(d_progress, progress) != progress ||
        !(starves(0, d_suspect) || starves(d_suspect, 0)))
        d_moved = clock::now();
    else if (clock::now() - d_moved > patience_with_a_stall)
        report(d_suspicion, true);
}

/* A flowgraph that ends at once must say why, each time. */
void input_checks::report(const std::string& message, bool ends)
{
    d_failed = ends;
    if (message.empty() || (std::exchange(d_reported, message) == message && !ends))
        return;
    d_block.d_logger->error("{}.{}", message,
                            ends ? " The streams cannot keep in step, so this block ends" : "");
}

void input_checks::look_at_bits(size_t port, const void* items, size_t count)
{
    if (d_warned_of_bytes)
        return;
    const bool early = d_block.nitems_read(static_cast<unsigned>(port)) < first_bits;
    const unsigned largest = mimosm_largest_byte(static_cast<const uint8_t*>(items),
                                                 std::min(count, early ? first_bits : later_bits));
    d_warned_of_bytes = largest > 1;
    if (d_warned_of_bytes)
        d_block.d_logger->warn(
            "input {} ({}) has a byte of {}, but takes one bit in each byte, and ignores the other "
            "seven. Unpack packed bytes first, with Unpack K Bits and K=8",
            port, d_block.d_inputs[port]->name, largest);
}

std::optional<std::string> unsteady_channel(const gr::block& block, size_t items)
{
    std::optional<std::string> warning;
    for (const route& way : trace_back(block, 0).routes) {
        if (way.block->layout().steady_uses > 1) // that receiver comes first, and has said it
            return {};
        const auto anew = way.block->draws_anew();
        if (!anew)
            continue;
        const port_group& csi = way.block->layout().outputs.back();
        const double draws = way.uses * static_cast<double>(items) *
                             items_per_use(*way.block, csi) / static_cast<double>(csi.items);
        if (!*anew || std::isnan(draws) || draws < 1 || same_rate(draws, 1))
            return {};
        const uint64_t hold = way.block->describe(csi).hold.value_or(1);
        if (!warning)
            warning = fmt::format(
                "{} has a Doppler frequency of 0 and hold={}, so it draws a new channel {:.3g} "
                "times "
                "within the {} samples over which {} needs a steady one. Give its stats a doppler "
                "above 0, or give it a hold of whole frames, at least {:.0f}",
                way.block->alias(), hold, draws, items, block.alias(),
                draws * static_cast<double>(hold));
    }
    return warning;
}

} // namespace gr::mimosm
