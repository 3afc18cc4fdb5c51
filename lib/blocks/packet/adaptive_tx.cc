/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "messages.h"
#include "packet/backlog.h"
#include "planning.h"
#include "stream_tools.h"
#include "sync/radio_time.h"
#include <gnuradio/io_signature.h>
#include <gnuradio/mimosm/adaptive_tx.h>

#include <thread>

namespace gr::mimosm {

namespace {

core_ptr<mimosm_burst_shaper> adaptive_shaper(const mimosm_burst_shaper_config& shape)
{
    return core_create(mimosm_burst_shaper_create, mimosm_burst_shaper_destroy, &shape);
}

/* Empty if it is missing. */
std::string name_in(const pmt::pmt_t& about, const std::string& key)
{
    const auto value = pmt::is_dict(about) ? entry(about, key) : nullptr;
    if (value && !pmt::is_symbol(value))
        throw std::invalid_argument(key + " must be a name, not " + pmt::write_string(value));
    return value ? pmt::symbol_to_string(value) : "";
}

} // namespace

adaptive_tx::sptr adaptive_tx::make(const burst_format::sptr& format, const std::string& codebook,
                                    const std::string& coding, int mtu, double backoff_db,
                                    int padding, const std::string& length_tag, int max_backlog)
{
    require_range("max_backlog", max_backlog, 0, INT32_MAX);
    auto core = create_with_plans<mimosm_adaptive_transmitter_destroy>(
        mimosm_adaptive_transmitter_create,
        mimosm_adaptive_transmitter_config{ core_of(format), mtu });
    mimosm_adaptive_mode mode{};
    core_call(mimosm_adaptive_transmitter_prepare, core.get(), codebook.c_str(), coding.c_str(),
              &mode);
    const mimosm_burst_shaper_config shape{ format->n_tx(), 1, backoff_db, padding };
    adaptive_shaper(shape);
    sptr made(new adaptive_tx(format, std::move(core), mtu, shape, length_tag, max_backlog));
    made->d_mode = mode;
    return made;
}

adaptive_tx::adaptive_tx(const burst_format::sptr& format,
                         core_ptr<mimosm_adaptive_transmitter> core, int mtu,
                         const mimosm_burst_shaper_config& shape, const std::string& length_tag,
                         int max_backlog)
    : block("adaptive_tx", io_signature::make(0, 0, 0),
            io_signature::make(shape.antennas, shape.antennas, sizeof(gr_complex))),
      d_length_key(length_tag.empty() ? nullptr : pmt::intern(length_tag)),
      d_format(format),
      d_mtu(mtu),
      d_max_backlog(max_backlog),
      d_core(std::move(core)),
      d_shape(shape),
      d_plain(shape.antennas),
      d_burst(shape.antennas)
{
    // A burst_scheduler's continuous stream waits for whole bursts, in up to half of the buffer.
    const long longest = static_cast<long>(format->values().max_length) + 2L * shape.padding;
    for (int port = 0; port < shape.antennas; port++)
        set_min_output_buffer(port, 2 * longest + 2);
    const auto modes = pmt::intern("mode");
    message_port_register_in(d_pdus);
    message_port_register_in(modes);
    set_msg_handler(d_pdus, [this](const pmt::pmt_t& message) {
        const auto guard = d_mutex.lock();
        take_pdu(message);
    });
    set_msg_handler(modes, [this](const pmt::pmt_t& message) { take_mode(message); });
}

void adaptive_tx::change_mode(const std::string& codebook, const std::string& coding)
{
    core_call(mimosm_adaptive_transmitter_prepare, d_core.get(),
              codebook.empty() ? mimosm_adaptive_codebook(d_format->core(), d_mode.codebook)
                               : codebook.c_str(),
              coding.empty() ? mimosm_adaptive_coding(d_mode.coding) : coding.c_str(), &d_mode);
}

void adaptive_tx::set_mode(const std::string& codebook, const std::string& coding)
{
    const auto guard = d_mutex.lock();
    change_mode(codebook, coding);
}

std::pair<std::string, std::string> adaptive_tx::mode() const
{
    const auto guard = d_mutex.lock();
    return { mimosm_adaptive_codebook(d_format->core(), d_mode.codebook),
             mimosm_adaptive_coding(d_mode.coding) };
}

void adaptive_tx::set_backoff_db(double backoff_db)
{
    const auto guard = d_mutex.lock();
    auto shape = d_shape;
    shape.backoff_db = backoff_db;
    adaptive_shaper(shape);
    d_shape = shape;
}

size_t adaptive_tx::backlog() const
{
    const auto guard = d_mutex.lock();
    return d_waiting.size();
}

void adaptive_tx::check_size(size_t size) const
{
    require_range("the length of a PDU in bytes, by mtu,", static_cast<int64_t>(size), 0,
                  static_cast<int64_t>(d_mtu));
}

void adaptive_tx::refuse(const std::exception& error)
{
    if (worth_a_warning(++d_refused))
        d_logger->error("refused a message ({} so far): {}", d_refused.load(), error.what());
}

void adaptive_tx::take_pdu(const pmt::pmt_t& message)
{
    try {
        if (!pmt::is_pair(message) || !pmt::is_u8vector(pmt::cdr(message)))
            throw std::invalid_argument("it must be a PDU of bytes");
        check_size(pmt::length(pmt::cdr(message)));
        if (d_max_backlog && d_waiting.size() >= d_max_backlog) {
            d_overflowed++;
            throw std::length_error("the backlog has reached max_backlog, " +
                                    std::to_string(d_max_backlog) + " PDUs");
        }
        const auto about = pmt::car(message);
        const auto time = pmt::is_dict(about) ? entry(about, "tx_time") : nullptr;
        d_waiting.push_back({ pmt::u8vector_elements(pmt::cdr(message)),
                              time ? radio_time::from(time).tag() : nullptr,
                              name_in(about, "codebook"), name_in(about, "coding") });
        if (!d_max_backlog)
            watch_backlog(*d_logger, d_waiting.size(), d_logged_backlog);
    } catch (const std::logic_error& error) { // those of pmt too
        refuse(error);
    }
}

void adaptive_tx::take_mode(const pmt::pmt_t& message)
{
    try {
        const auto codebook = name_in(message, "codebook"), coding = name_in(message, "coding");
        if (codebook.empty() && coding.empty())
            throw std::invalid_argument("a mode must be a dictionary with a codebook or a coding");
        set_mode(codebook, coding);
    } catch (const std::logic_error& error) {
        refuse(error);
    }
}

/* It takes the first packet, and those after it that fit and have no time of their own. Returns the
 * first one's time. */
pmt::pmt_t adaptive_tx::fill_burst(std::deque<packet>& packets)
{
    pmt::pmt_t time;
    for (; !packets.empty(); packets.pop_front()) {
        const packet& next = packets.front();
        const bool first = !mimosm_adaptive_transmitter_samples(d_core.get());
        if (!first && next.time)
            break;
        try {
            if (!next.codebook.empty() || !next.coding.empty())
                change_mode(next.codebook, next.coding);
        } catch (const std::invalid_argument& error) {
            refuse(error);
            continue;
        }
        if (!mimosm_adaptive_transmitter_append(d_core.get(), d_mode,
                                                { next.data.data(), next.data.size() }))
            break;
        time = first ? next.time : time;
    }
    return time;
}

void adaptive_tx::append_burst(signals& to)
{
    auto shape = d_shape;
    shape.length = static_cast<int>(mimosm_adaptive_transmitter_samples(d_core.get()));
    if (!shape.length)
        return;
    gr_complex *plain[MIMOSM_ADAPTIVE_MAX_TX], *shaped[MIMOSM_ADAPTIVE_MAX_TX];
    for (size_t a = 0; a < to.size(); a++) {
        const size_t before = to[a].size();
        d_plain[a].resize(std::max<size_t>(d_plain[a].size(), shape.length));
        to[a].resize(before + shape.padding / 4 + shape.length + shape.padding);
        plain[a] = d_plain[a].data();
        shaped[a] = to[a].data() + before;
    }
    mimosm_adaptive_transmitter_process(d_core.get(), plain);
    mimosm_burst_shaper_process(adaptive_shaper(shape).get(), plain, shaped, 1);
}

adaptive_tx::signals adaptive_tx::process(const std::vector<bytes>& packets)
{
    std::deque<packet> waiting;
    for (const auto& data : packets) {
        check_size(data.size());
        waiting.push_back({ data, nullptr, "", "" });
    }
    const auto guard = d_mutex.lock();
    signals bursts(d_burst.size());
    while (!waiting.empty()) {
        fill_burst(waiting);
        append_burst(bursts);
    }
    return bursts;
}

bool adaptive_tx::start()
{
    const auto guard = d_mutex.lock();
    d_sent = d_sent < d_burst[0].size() ? 0 : d_sent;
    return block::start();
}

bool adaptive_tx::stop()
{
    forget_buffer_sizes(*this);
    return block::stop();
}

void adaptive_tx::begin_burst(uint64_t start)
{
    if (d_length_key)
        add_item_tag(0, start, d_length_key, pmt::from_long(static_cast<long>(d_burst[0].size())));
    add_item_tag(0, start, pmt::intern("tx_sob"), pmt::PMT_T);
    if (d_time)
        add_item_tag(0, start, pmt::intern("tx_time"), d_time);
}

int adaptive_tx::general_work(int noutput_items, gr_vector_int& /*ninput_items*/,
                              gr_vector_const_void_star& /*input_items*/,
                              gr_vector_void_star& output_items)
{
    auto guard = d_mutex.lock();
    while (const auto message = delete_head_nowait(d_pdus)) // as in packet_framer
        take_pdu(message);
    if (d_sent == d_burst[0].size() && !d_waiting.empty()) {
        for (auto& samples : d_burst)
            samples.clear();
        d_sent = 0;
        d_time = fill_burst(d_waiting);
        append_burst(d_burst);
    }
    const size_t count = std::min<size_t>(noutput_items, d_burst[0].size() - d_sent);
    if (!count) { // the scheduler calls an idle source again at once
        guard.unlock();
        std::this_thread::sleep_for(std::chrono::microseconds(500));
        return 0;
    }
    if (!d_sent)
        begin_burst(nitems_written(0));
    for (size_t a = 0; a < d_burst.size(); a++)
        std::copy_n(&d_burst[a][d_sent], count, static_cast<gr_complex*>(output_items[a]));
    d_sent += count;
    if (d_sent == d_burst[0].size())
        add_item_tag(0, nitems_written(0) + count - 1, pmt::intern("tx_eob"), pmt::PMT_T);
    return static_cast<int>(count);
}

} // namespace gr::mimosm
