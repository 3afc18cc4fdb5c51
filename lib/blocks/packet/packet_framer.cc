/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "coding/packet_code.h"
#include "core_call.h"
#include "messages.h"
#include "packet/backlog.h"
#include "stream_tools.h"
#include "sync/radio_time.h"
#include <gnuradio/io_signature.h>
#include <gnuradio/mimosm/packet_framing.h>

#include <thread>

namespace gr::mimosm {

packet_framer::sptr packet_framer::make(int capacity, const std::string& coding, int mtu,
                                        int max_backlog)
{
    require_range("max_backlog", max_backlog, 0, INT32_MAX);
    require_range("capacity", capacity, 8, 1 << 24);
    auto code = std::make_unique<packet_code>(capacity, coding);
    code->check_mtu(mtu);
    return sptr(new packet_framer(capacity, std::move(code), mtu, max_backlog));
}

packet_framer::packet_framer(size_t capacity, std::unique_ptr<packet_code> code, size_t mtu,
                             size_t max_backlog)
    : block("packet_framer", io_signature::make(0, 0, 0), io_signature::make(2, 2, 1)),
      d_capacity(capacity),
      d_mtu(mtu),
      d_max_backlog(max_backlog),
      d_code(std::move(code))
{
    set_output_multiple(static_cast<int>(std::max(capacity, fragment_header::bits)));
    message_port_register_in(d_port);
    set_msg_handler(d_port, [this](const pmt::pmt_t& message) {
        const auto guard = d_mutex.lock();
        take(message);
    });
}

packet_framer::~packet_framer() = default;

size_t packet_framer::bytes_per_burst() const { return d_code->bytes(); }

size_t packet_framer::backlog() const
{
    const auto guard = d_mutex.lock();
    return d_waiting.size();
}

packet_framer::packet packet_framer::prepare(std::vector<uint8_t> data)
{
    const uint32_t crc = packet_crc(data.data(), data.size());
    for (size_t i = 0; i < fragment_header::crc_bytes; i++)
        data.push_back(static_cast<uint8_t>(crc >> 8 * i));
    const size_t length = data.size(), each = d_code->bytes();
    data.resize((length + each - 1) / each * each);
    return { std::move(data), static_cast<uint16_t>(length), d_sequence++, 0, nullptr };
}

void packet_framer::take(const pmt::pmt_t& message)
{
    try {
        if (!pmt::is_pair(message) || !pmt::is_u8vector(pmt::cdr(message)))
            throw std::invalid_argument("it must be a PDU of bytes");
        require_range("its length in bytes, by mtu,",
                      static_cast<int64_t>(pmt::length(pmt::cdr(message))), 0,
                      static_cast<int64_t>(d_mtu));
        auto time = pmt::is_dict(pmt::car(message)) ? entry(pmt::car(message), "tx_time") : nullptr;
        time = time ? radio_time::from(time).tag() : nullptr;
        if (d_max_backlog && d_waiting.size() >= d_max_backlog) {
            d_overflowed++;
            throw std::length_error("the backlog has reached max_backlog, " +
                                    std::to_string(d_max_backlog) + " PDUs");
        }
        d_waiting.push_back(prepare(pmt::u8vector_elements(pmt::cdr(message))));
        d_waiting.back().time = time;
        if (!d_max_backlog)
            watch_backlog(*d_logger, d_waiting.size(), d_logged_backlog);
    } catch (const std::logic_error& error) { // those of pmt too
        if (worth_a_warning(++d_refused))
            d_logger->error("refused a message ({} so far): {}", d_refused.load(), error.what());
    }
}

/* Returns true after the packet's last burst. */
bool packet_framer::write_burst(packet& from, uint8_t* bits, uint8_t* header)
{
    const fragment_header fields{ from.length, from.sequence,
                                  static_cast<uint8_t>(from.sent / d_code->bytes()) };
    fields.to_bits(header);
    d_code->encode(from.bytes.data() + from.sent, fields.scrambling(), bits);
    from.sent += d_code->bytes();
    return from.sent == from.bytes.size();
}

packet_framer::bit_streams packet_framer::process(const std::vector<uint8_t>& data)
{
    require_range("the length of data in bytes, by mtu,", static_cast<int64_t>(data.size()), 0,
                  static_cast<int64_t>(d_mtu));
    const auto guard = d_mutex.lock();
    packet whole = prepare(data);
    const size_t bursts = whole.bytes.size() / d_code->bytes();
    bit_streams streams{ bursts * d_capacity, bursts * fragment_header::bits };
    for (size_t burst = 0; burst < bursts; burst++)
        write_burst(whole, &streams.first[burst * d_capacity],
                    &streams.second[burst * fragment_header::bits]);
    return streams;
}

bool packet_framer::start()
{
    const auto guard = d_mutex.lock();
    if (!d_waiting.empty())
        d_waiting.front().sent = 0;
    return block::start();
}

bool packet_framer::stop()
{
    forget_buffer_sizes(*this);
    return block::stop();
}

int packet_framer::general_work(int noutput_items, gr_vector_int& /*ninput_items*/,
                                gr_vector_const_void_star& /*input_items*/,
                                gr_vector_void_star& output_items)
{
    auto guard = d_mutex.lock();
    // The scheduler ends this block once its sender has ended and it has nothing to put out. So
    // what came just before that end must be seen here.
    while (const auto message = delete_head_nowait(d_port))
        take(message);
    auto *bits = static_cast<uint8_t*>(output_items[0]),
         *header = static_cast<uint8_t*>(output_items[1]);
    const size_t room = std::max(noutput_items / output_multiple(), 1);
    size_t bursts = 0;
    for (; bursts < room && !d_waiting.empty(); bursts++) {
        packet& next = d_waiting.front();
        if (next.time && !next.sent)
            add_item_tag(1, nitems_written(1) + bursts * fragment_header::bits,
                         pmt::intern("tx_time"), next.time);
        if (write_burst(next, bits + bursts * d_capacity, header + bursts * fragment_header::bits))
            d_waiting.pop_front();
    }
    guard.unlock();
    if (!bursts) { // the scheduler calls an idle source again at once
        std::this_thread::sleep_for(std::chrono::microseconds(500));
        return 0;
    }
    produce(0, static_cast<int>(bursts * d_capacity));
    produce(1, static_cast<int>(bursts * fragment_header::bits));
    return WORK_CALLED_PRODUCE;
}

} // namespace gr::mimosm
