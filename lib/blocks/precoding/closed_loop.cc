/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include "messages.h"
#include "precoding/update_message.h"

#include <algorithm>
#include <limits>

namespace gr::mimosm {

namespace {

/* A number that is further behind means that the feedback has started anew. */
constexpr uint64_t most_overtaken = 64;

} // namespace

feedback_reader::feedback_reader(const std::string& name, port_layout layout, update_format format,
                                 bool listens)
    : frame_block(name, std::move(layout)),
      d_format(std::move(format)),
      d_tag_key(pmt::intern(d_format.name() + "_update"))
{
    if (!listens)
        return;
    message_port_register_in(d_port);
    set_msg_handler(d_port, [this](const pmt::pmt_t& message) {
        const auto guard = lock();
        read(message);
    });
}

void feedback_reader::read(const pmt::pmt_t& message)
{
    try {
        auto [number, matrices] = read_update(d_format, message);
        accept(std::make_shared<update>(update{ number, std::move(matrices) }));
    } catch (const std::logic_error& error) { // those of pmt too
        const uint64_t count = ++d_ignored;
        if (worth_a_warning(count))
            d_logger->warn("ignored a feedback message ({} so far): {}", count, error.what());
    }
}

void feedback_reader::read_waiting()
{
    while (const auto message = delete_head_nowait(d_port))
        read(message);
}

feedback_reader::update_ptr feedback_reader::first_update() const
{
    const size_t entries = d_format.entries(), columns = d_format.columns;
    std::vector<gr_complex> matrices(entries * d_format.subcarriers);
    for (size_t i = 0; i < matrices.size(); i++)
        matrices[i] = i % entries / columns == i % columns ? 1.0F : 0.0F;
    return std::make_shared<update>(update{ 0, std::move(matrices) });
}

gr_complex* feedback_reader::repeat(const update& from, size_t first, size_t count,
                                    gr_complex* to) const
{
    const size_t entries = d_format.entries(), subcarriers = d_format.subcarriers;
    for (size_t at = first % subcarriers; count; at = 0) {
        const size_t some = std::min(count, subcarriers - at);
        to = std::copy_n(from.matrices.data() + at * entries, some * entries, to);
        count -= some;
    }
    return to;
}

closed_loop_precoder::timing::timing(const loop_options& options, int64_t hold)
    : messages(choice<bool>("feedback", options.feedback, { "stream", "messages" })),
      subcarriers(options.subcarriers),
      frame(hold),
      hold(subcarriers > 1 ? 1 : hold)
{
    require_range("subcarriers", subcarriers, 1, MIMOSM_MAX_FFT_SIZE);
    if (!messages && subcarriers > 1)
        throw std::invalid_argument(
            "subcarriers is for messages; a stream has a matrix for each element, with hold=1");
    if (messages)
        require_range("hold, which with messages is the length of a frame,", hold, 1,
                      std::numeric_limits<int32_t>::max());
    if (hold % subcarriers)
        throw std::invalid_argument("hold must be a multiple of subcarriers (" +
                                    std::to_string(subcarriers) + "), not " + std::to_string(hold));
}

port_group closed_loop_precoder::matrix_group(const update_format& format, const timing& times)
{
    return port_group::held(format.name(), format.rows, format.columns, times.hold, times.per_hold);
}

frame_block::port_layout closed_loop_precoder::with_matrices(port_layout layout,
                                                             const update_format& format,
                                                             const timing& times)
{
    if (!times.messages)
        layout.inputs.push_back(matrix_group(format, times));
    return layout;
}

closed_loop_precoder::closed_loop_precoder(const std::string& name, port_layout layout,
                                           const update_format& format, const timing& times)
    : feedback_reader(name, with_matrices(std::move(layout), format, times), format,
                      times.messages),
      d_times(times),
      d_group(matrix_group(format, times)),
      d_in_force(times.messages ? first_update() : nullptr),
      d_newest(d_in_force)
{
}

void closed_loop_precoder::accept(update_ptr news)
{
    if (news->number > d_newest->number || d_newest->number - news->number > most_overtaken)
        d_newest = std::move(news);
}

void closed_loop_precoder::restart()
{
    if (d_times.messages)
        d_in_force = d_newest = first_update();
    restart_core();
}

/* The far end may not have started again, so the updates go on. */
void closed_loop_precoder::resume()
{
    const update_ptr newest = d_newest;
    rewind();
    d_in_force = d_newest = newest;
}

void closed_loop_precoder::tag_frames(size_t first, size_t uses)
{
    const port_group& tx = layout().outputs[0];
    const auto number = pmt::from_uint64(d_in_force->number);
    for (size_t use = first; use < uses; use += d_times.frame)
        for (unsigned port = 0; port < tx.ports(); port++)
            add_item_tag(port, nitems_written(port) + use, tag_key(), number);
}

void closed_loop_precoder::run(const buffers& io, size_t frames)
{
    const size_t frame_uses = layout().frame_uses, uses = frames * frame_uses;
    const size_t count = d_group.items_in(clock(), uses, frame_uses);
    if (!d_times.messages) {
        precode(io, *io.in<gr_complex>(input_signature()->max_streams() - 1), count, frames);
        return;
    }
    read_waiting();
    const size_t into_frame = clock() % d_times.frame;
    const size_t rest = std::min<size_t>(uses, into_frame ? d_times.frame - into_frame : 0);
    const size_t old = d_group.items_in(clock(), rest, frame_uses);
    d_matrices.resize(count * format().entries());
    gr_complex* next = repeat(*d_in_force, into_frame, old, d_matrices.data());
    if (rest < uses)
        d_in_force = d_newest;
    repeat(*d_in_force, 0, count - old, next);
    precode(io, d_matrices.data(), count, frames);
    if (io.scheduled)
        tag_frames(rest, uses);
}

} // namespace gr::mimosm
