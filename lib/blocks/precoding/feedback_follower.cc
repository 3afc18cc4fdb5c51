/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/feedback_follower.h>

#include <chrono>
#include <limits>
#include <thread>

namespace gr::mimosm {

namespace {

/* The history is far deeper than the scheduler's buffers, by which messages can be ahead. */
constexpr size_t most_updates = 1 << 17, most_entries = 1 << 24;
/* The transmitter may get a message, and use it, before the same one is in our queue. */
constexpr std::chrono::milliseconds patience(500);

} // namespace

feedback_follower::sptr feedback_follower::make(int n_tx, int n_rx, int64_t hold, int subcarriers,
                                                const precoder_codebook::sptr& codebook,
                                                int streams)
{
    require_range("n_tx", n_tx, 1, MIMOSM_MAX_ANTENNAS);
    require_range("n_rx", n_rx, 1, MIMOSM_MAX_ANTENNAS);
    require_range("subcarriers", subcarriers, 1,
                  std::min<int>(MIMOSM_MAX_FFT_SIZE, static_cast<int>(most_entries) / 4 / n_tx /
                                                         std::max(n_rx, streams)));
    require_range(subcarriers > 1 ? "hold, with subcarriers," : "hold", hold, 1,
                  subcarriers > 1 ? 1 : std::numeric_limits<int32_t>::max());
    require_range("streams", streams, 0, n_tx);
    if (codebook) {
        const auto& words = codebook->values();
        require_range("n_tx, for this codebook,", n_tx, words.n_tx, words.n_tx);
        require_range("streams, for this codebook,", streams ? streams : words.streams,
                      words.streams, words.streams);
        streams = words.streams;
    }
    return sptr(
        new feedback_follower(streams ? update_format{ true, n_tx, streams, subcarriers, codebook }
                                      : update_format{ false, n_rx, n_tx, subcarriers },
                              hold));
}

feedback_follower::feedback_follower(const update_format& format, int64_t hold)
    : feedback_reader("feedback_follower",
                      { { port_group::signals("rx", 1, 0) },
                        { port_group::held(format.name(), format.rows, format.columns, hold) } },
                      format, /*listens=*/true),
      d_in_force(first_update()),
      d_newest(d_in_force)
{
}

void feedback_follower::restart()
{
    d_history.clear();
    d_in_force = d_newest = first_update();
    d_missed = d_waited = false;
    d_place = 0;
}

/* The transmitter still has its updates. */
void feedback_follower::resume()
{
    auto kept = std::tuple(std::move(d_history), d_in_force, d_newest, d_missed);
    rewind();
    std::tie(d_history, d_in_force, d_newest, d_missed) = std::move(kept);
}

void feedback_follower::accept(update_ptr news)
{
    d_waited = false;
    d_history[news->number] = news;
    if (d_history.size() > std::min(most_updates, most_entries / news->matrices.size()))
        d_history.erase(d_history.begin()->second == news ? std::prev(d_history.end())
                                                          : d_history.begin());
    d_newest = std::move(news);
}

void feedback_follower::change_to(const pmt::pmt_t& tag)
{
    const bool valid = pmt::is_uint64(tag) || (pmt::is_integer(tag) && pmt::to_long(tag) >= 0);
    const uint64_t number = valid ? pmt::to_uint64(tag) : std::numeric_limits<uint64_t>::max();
    d_place = 0;
    if (number == d_in_force->number && (!d_missed || !d_history.count(number)))
        return;
    const auto deadline = std::chrono::steady_clock::now() + patience;
    while (valid && number > d_newest->number && !d_history.count(number) && !d_waited) {
        std::this_thread::sleep_for(std::chrono::microseconds(100));
        read_waiting();
        d_waited = std::chrono::steady_clock::now() > deadline;
    }
    const auto found = d_history.find(number);
    const bool missed = number && found == d_history.end();
    if (missed) {
        if (!d_missed)
            d_logger->warn(
                "the transmitter uses update {}, which has not come here; its frames are erased",
                pmt::write_string(tag));
        const float nan = std::numeric_limits<float>::quiet_NaN();
        d_in_force = std::make_shared<update>(
            update{ number, std::vector(d_in_force->matrices.size(), gr_complex(nan, nan)) });
    } else if (number) {
        d_in_force = found->second;
        d_history.erase(d_history.begin(), found); // the transmitter never goes back
    } else {
        d_in_force = first_update();
    }
    d_missed = missed;
}

void feedback_follower::run(const buffers& io, size_t frames)
{
    read_waiting();
    gr_complex* out = *io.out<gr_complex>();
    size_t written = 0;
    const auto write_until = [&](size_t use) {
        const size_t count = layout().outputs[0].items_in(clock(), use, 1) - written;
        out = repeat(*d_in_force, d_place, count, out);
        written += count;
        d_place += count;
    };
    std::vector<tag_t> tags;
    if (io.scheduled)
        get_tags_in_window(tags, 0, 0, frames, tag_key());
    else
        d_in_force = d_newest;
    for (const auto& tag : tags) {
        write_until(tag.offset - nitems_read(0));
        change_to(tag.value);
    }
    write_until(frames);
}

} // namespace gr::mimosm
