/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "checks/csi_tag.h"
#include "checks/input_checks.h"
#include "stream_tools.h"
#include <gnuradio/io_signature.h>
#include <gnuradio/mimosm/frame_block.h>

#include <algorithm>
#include <cstring>
#include <limits>
#include <stdexcept>
#include <utility>

namespace gr::mimosm {

namespace {

using timing = port_group::timing;

std::vector<const port_group*> by_port(const std::vector<port_group>& groups)
{
    std::vector<const port_group*> ports;
    for (const auto& group : groups)
        ports.insert(ports.end(), group.ports(), &group);
    return ports;
}

io_signature::sptr signature(const std::vector<port_group>& groups, size_t required_groups)
{
    std::vector<int> sizes;
    int required = 0;
    for (size_t g = 0; g < groups.size(); g++) {
        sizes.insert(sizes.end(), groups[g].ports(), static_cast<int>(groups[g].item_size()));
        required += g < required_groups ? static_cast<int>(groups[g].ports()) : 0;
    }
    return sizes.empty() ? io_signature::make(0, 0, 0)
                         : io_signature::makev(required, static_cast<int>(sizes.size()), sizes);
}

size_t most_items(const std::vector<port_group>& groups)
{
    size_t most = 1;
    for (const auto& group : groups)
        most = std::max(most, group.items);
    return most;
}

/* The default 64 KiB hold few matrices, and the smallest buffer limits every call. */
size_t matrices_per_buffer(const port_group& group)
{
    return std::clamp<size_t>((1 << 20) / group.item_size(), 64, 8192);
}

} // namespace

frame_block::frame_block(const std::string& name, port_layout layout)
    : block(name, signature(layout.inputs, layout.inputs.size()),
            signature(layout.outputs, layout.required_outputs)),
      d_layout(std::move(layout)),
      d_inputs(by_port(d_layout.inputs)),
      d_outputs(by_port(d_layout.outputs)),
      d_output_pointers(d_outputs.size()),
      d_lasting(d_inputs.size()),
      d_checks(std::make_unique<input_checks>(*this))
{
    set_tag_propagation_policy(TPP_DONT);

    // The scheduler sizes output buffers by the multiple, and input buffers by the multiple over
    // the rate.
    const size_t out = most_items(d_layout.outputs);
    set_output_multiple(static_cast<int>(out));
    ask_for_buffers();

    for (size_t port = 0; port < d_outputs.size(); port++) {
        if (!d_outputs[port]->shape.empty()) {
            const size_t items = matrices_per_buffer(*d_outputs[port]);
            set_min_output_buffer(static_cast<int>(port),
                                  static_cast<long>(std::max(items, 2 * out)));
        } else if (d_outputs[port]->type == port_group::item_type::real &&
                   d_outputs[port]->items > 1) {
            // Soft bits get the room that hard ones have.
            set_min_output_buffer(static_cast<int>(port),
                                  static_cast<long>(std::max<size_t>(1 << 16, 2 * out)));
        }
    }
}

frame_block::~frame_block() = default;

void frame_block::ask_for_buffers()
{
    size_t in =
        std::max(most_items(d_layout.inputs) * (1 + d_layout.lookahead), d_layout.least_buffer);
    for (const auto& group : d_layout.inputs)
        if (!group.shape.empty() && group.period == 1)
            in = std::max(in, matrices_per_buffer(group) / 2);
    set_relative_rate(d_inputs.empty() ? 1 : d_layout.outputs[0].items, in);
}

/* The buffers are sized before this. A block whose outputs may all be unconnected needs a rate of 1
 * from here on, or it would not be called for its last items. */
bool frame_block::start()
{
    if (d_layout.required_outputs == 0)
        set_relative_rate(1, 1);
    const auto guard = lock();
    if (std::exchange(d_started, true) || d_clock) {
        d_run++;
        resume();
    }
    d_checks->begin();
    return block::start();
}

bool frame_block::stop()
{
    ask_for_buffers();
    forget_buffer_sizes(*this);
    return block::stop();
}

void frame_block::rewind()
{
    restart();
    d_clock = 0;
}

uint64_t frame_block::seed_of_run(uint64_t seed) const { return seed_for(seed, d_run); }

csi_format frame_block::describe(const port_group& output) const
{
    csi_format format{ alias(), output.shape.at(0), output.shape.at(1) };
    const port_group& main = d_layout.outputs[0];
    if (output.when != timing::each_frame) {
        format.hold = output.period;
        format.subcarriers = output.items;
    } else if (d_inputs.empty()) {
        format.hold = 1;
    } else if (d_inputs[0]->shape.empty()) {
        format.hold = (main.antennas ? main.items : d_layout.frame_uses) / output.items;
    }
    return format;
}

/* A block that only turns matrices into others passes on what its first input said. */
void frame_block::describe_output(unsigned port)
{
    csi_format format = describe(*d_outputs[port]);
    if (const auto& given = d_checks->first_input_format()) {
        const std::pair shape(format.rows, format.columns);
        format = *given;
        std::tie(format.rows, format.columns) = shape;
    }
    add_item_tag(port, 0, csi_format_key(), to_pmt(format), alias_pmt());
}

size_t frame_block::items_in(const port_group& group, size_t uses) const
{
    return group.items_in(d_clock, uses, d_layout.frame_uses);
}

size_t frame_block::uses_for(const port_group& group, size_t available) const
{
    return group.uses_for(d_clock, available, d_layout.frame_uses);
}

frame_block::call frame_block::plan_frames(size_t frames) const
{
    const auto guard = lock();
    call size{ d_clock, frames, {} };
    for (const auto& group : d_layout.outputs)
        size.output_items.push_back(items_in(group, frames * d_layout.frame_uses));
    return size;
}

frame_block::call frame_block::plan(const std::vector<size_t>& input_items) const
{
    if (input_items.empty() || input_items.size() != d_layout.inputs.size())
        throw std::invalid_argument(name() + " has " + std::to_string(d_layout.inputs.size()) +
                                    " input groups");
    const port_group& first = d_layout.inputs[0];
    const size_t frames = input_items[0] / first.items;
    auto guard = lock();
    for (size_t g = 1; g < input_items.size(); g++) {
        const port_group& group = d_layout.inputs[g];
        const size_t least = items_in(group, frames * d_layout.frame_uses);
        const size_t most = group.is_for_ever() ? group.items
                            : group.when == timing::each_frame
                                ? least + group.items - 1
                                : items_in(group, uses_for(first, input_items[0]));
        if (input_items[g] >= least && input_items[g] <= most)
            continue;
        throw std::invalid_argument(
            group.name + " must have " + std::to_string(least) + " items for these " +
            std::to_string(input_items[0]) + " of " + first.name +
            (group.when == timing::each_frame ? "" : " with hold=" + std::to_string(group.period)) +
            ", not " + std::to_string(input_items[g]) +
            (d_clock ? " (process continues the stream; reset() starts a new one)" : ""));
    }
    guard.unlock();
    return plan_frames(frames);
}

/* A caller who passes a new matrix with hold=0 expects it to count, so ignoring it would be wrong.
 */
void frame_block::keep_lasting_input(const gr_vector_const_void_star& inputs, size_t uses)
{
    for (size_t port = 0; port < d_inputs.size(); port++) {
        const port_group& group = *d_inputs[port];
        const auto* given = static_cast<const char*>(inputs[port]);
        if (!group.is_for_ever() || !given)
            continue;
        auto& kept = d_lasting[port];
        if (items_in(group, uses))
            kept.assign(given, given + group.items * group.item_size());
        else if (!kept.empty() && std::memcmp(given, kept.data(), kept.size()) != 0)
            throw std::invalid_argument(group.name +
                                        " differs from the first one, which hold=0 keeps for "
                                        "ever; call reset() to start a new stream");
    }
}

/* After a restart, a source that has ended does not send its one matrix again. */
bool frame_block::has_stand_in(size_t port) const
{
    return !d_clock && !d_lasting[port].empty() && last_items(*this, port) == 0;
}

void frame_block::supply_lasting_input(gr_vector_int& available, gr_vector_const_void_star& inputs)
{
    for (size_t port = 0; port < d_inputs.size(); port++) {
        const port_group& group = *d_inputs[port];
        const auto* given = static_cast<const char*>(inputs[port]);
        if (!group.is_for_ever())
            continue;
        if (available[port]) {
            d_lasting[port].assign(given, given + group.items * group.item_size());
        } else if (has_stand_in(port)) {
            available[port] = static_cast<int>(group.items);
            inputs[port] = d_lasting[port].data();
        }
    }
}

void frame_block::process(const call& size, const gr_vector_const_void_star& inputs,
                          gr_vector_void_star outputs)
{
    if (inputs.size() != d_inputs.size() || outputs.size() > d_outputs.size() ||
        outputs.size() < static_cast<size_t>(output_signature()->min_streams()))
        throw std::invalid_argument("process needs one pointer for each port of " + name());
    outputs.resize(d_outputs.size());
    const auto guard = lock();
    if (size.clock != d_clock)
        throw std::runtime_error(name() +
                                 " is one stream, and another thread or a flowgraph is using it");
    const size_t uses = size.frames * d_layout.frame_uses;
    keep_lasting_input(inputs, uses);
    run({ inputs.data(), outputs.data() }, size.frames);
    d_clock += uses;
}

void frame_block::reset()
{
    const auto guard = lock();
    d_run = 0;
    d_started = false;
    rewind();
    d_lasting.assign(d_inputs.size(), {});
}

void frame_block::forecast(int /*noutput_items*/, gr_vector_int& required)
{
    const auto guard = lock();
    for (size_t port = 0; port < required.size(); port++) {
        const size_t frames =
            d_layout.lookahead && !last_items(*this, port) ? 1 + d_layout.lookahead : 1;
        const size_t items = items_in(*d_inputs[port], frames * d_layout.frame_uses);
        required[port] = has_stand_in(port) ? 0 : static_cast<int>(items);
    }
    if (!d_checks->may_go_on(required)) // asking for nothing gets the call that ends the block
        std::fill(required.begin(), required.end(), 0);
}

/* Cuts `uses` short at the first frame_start tag that is not at the start of a frame. */
size_t frame_block::uses_before_frame_start(size_t uses)
{
    static const pmt::pmt_t key = pmt::intern("frame_start");
    std::vector<tag_t> tags;
    get_tags_in_window(tags, 0, 0, uses, key);
    for (const auto& tag : tags) {
        const size_t use = tag.offset - nitems_read(0);
        if (use % (d_layout.start_step ? d_layout.start_step : d_layout.frame_uses))
            uses = std::min(uses, use);
    }
    return uses;
}

/* The uses to take now, of at most `uses`. Their frames need their lookahead within `readable`,
 * unless the stream ends there or starts anew. `readable` is cut to what run() may read. */
size_t frame_block::hold_back(size_t uses, size_t& readable, const gr_vector_int& available)
{
    const size_t frame_uses = d_layout.frame_uses, margin = d_layout.lookahead * frame_uses;
    bool ends = false;
    for (size_t port = 0; margin && port < d_inputs.size(); port++) {
        // The source may have added items since the scheduler counted them.
        const auto items = static_cast<size_t>(available[port]);
        ends |= last_items(*this, port) == items &&
                uses_for(*d_inputs[port], items) / frame_uses == readable / frame_uses;
    }
    readable = std::min(readable - readable % frame_uses, uses + margin);
    if (d_layout.realigns && frame_uses > 1) {
        const size_t aligned = uses_before_frame_start(readable);
        ends |= aligned < readable;
        readable = aligned;
    }
    return std::min(uses, ends ? readable : readable - std::min(readable, margin));
}

size_t frame_block::tag_offset(size_t use) const
{
    const size_t frame_uses = d_layout.frame_uses;
    const port_group& main = d_layout.outputs[0];
    if (d_layout.tag_offsets.empty())
        return main.items_in(d_clock, use, frame_uses);
    return use / frame_uses * main.items + d_layout.tag_offsets[use % frame_uses];
}

/* The tags of skipped items move to the next frame. */
void frame_block::pass_tags(size_t uses, bool skipped, size_t connected)
{
    const port_group& main = d_layout.outputs[0];
    tag_list list;
    std::vector<tag_t> tags;
    for (unsigned port = 0; port < d_inputs.size(); port++) {
        const port_group& group = *d_inputs[port];
        get_tags_in_window(tags, port, 0, items_in(group, uses));
        for (const auto& tag : tags) {
            if (pmt::eqv(tag.key, csi_format_key()))
                continue;
            const size_t use = uses_for(group, tag.offset - nitems_read(port));
            add_once(list, skipped ? 0 : tag_offset(use), tag, port);
        }
    }
    for (unsigned port = 0; port < connected; port++) {
        if (!d_outputs[port]->shape.empty())
            continue;
        for (const auto& [offset, entry] : list) {
            tag_t tag = entry.first;
            tag.offset = nitems_written(port) + offset * d_outputs[port]->items / main.items;
            add_item_tag(port, tag);
        }
    }
}

int frame_block::general_work(int noutput_items, gr_vector_int& ninput_items,
                              gr_vector_const_void_star& input_items,
                              gr_vector_void_star& output_items)
{
    const auto guard = lock();
    if (d_checks->failed())
        return WORK_DONE;
    if (!d_clock)
        supply_lasting_input(ninput_items, input_items);
    // A max_noutput_items below one frame must not stop the stream; the space is there.
    const auto space = static_cast<size_t>(std::max(noutput_items, output_multiple()));
    size_t uses = std::numeric_limits<size_t>::max();
    for (size_t port = 0; port < d_inputs.size(); port++)
        uses = std::min(uses, uses_for(*d_inputs[port], static_cast<size_t>(ninput_items[port])));
    size_t readable = uses;
    for (size_t port = 0; port < output_items.size(); port++)
        uses = std::min(uses, uses_for(*d_outputs[port], space));
    if (uses == std::numeric_limits<size_t>::max()) { // a source of one matrix for ever
        if (d_clock)
            return WORK_DONE;
        uses = d_layout.frame_uses;
    }
    uses = hold_back(uses - uses % d_layout.frame_uses, readable, ninput_items);

    std::fill(std::copy(output_items.begin(), output_items.end(), d_output_pointers.begin()),
              d_output_pointers.end(), nullptr);
    const size_t frames = uses / d_layout.frame_uses;
    const buffers io{ input_items.data(), d_output_pointers.data(),
                      readable / d_layout.frame_uses - frames, /*scheduled=*/true };
    if (frames) {
        uses = frames * d_layout.frame_uses;
        run(io, frames);
    } else if (uses) {
        skip(io, uses);
    }

    pass_tags(uses, frames == 0, output_items.size());
    for (size_t port = 0; port < d_inputs.size(); port++) {
        // Matrices after the one for ever are dropped, so that their source never stalls others.
        const port_group& group = *d_inputs[port];
        const size_t items =
            group.is_for_ever() && uses ? ninput_items[port] : items_in(group, uses);
        if (group.type == port_group::item_type::bit)
            d_checks->look_at_bits(port, input_items[port], items);
        if (input_items[port] != d_lasting[port].data())
            consume(static_cast<int>(port), static_cast<int>(items));
    }
    for (unsigned port = 0; frames && port < output_items.size(); port++) {
        const size_t items = items_in(*d_outputs[port], uses);
        if (items && d_outputs[port]->is_matrix() && !nitems_written(port))
            describe_output(port);
        produce(static_cast<int>(port), static_cast<int>(items));
    }
    d_clock += uses;
    return WORK_CALLED_PRODUCE;
}

} // namespace gr::mimosm
