/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "coding/packet_code.h"
#include "core_call.h"
#include "messages.h"
#include <gnuradio/mimosm/core/header_symbols.h>
#include <gnuradio/mimosm/packet_framing.h>

namespace gr::mimosm {

namespace {

/* So many clean bursts that fail in a row are no accident. */
constexpr unsigned failures_of_a_mismatch = 8;
/* A burst is clean from this SNR on for its header, and below this error rate for its payload. All
 * codes correct that rate, and no coding needs it to leave a whole PDU unharmed. */
constexpr double clean_snr_db = 15, clean_error_rate = 5e-3, clean_errors_uncoded = 0.05;
/* By this much a payload's EVM exceeds its header's if its symbols are not the codebook's. */
constexpr double foreign_symbols_db = 6;

frame_block::port_layout deframer_ports(size_t capacity, size_t streams)
{
    frame_block::port_layout layout{ { port_group::decisions(true, capacity),
                                       port_group::bits("header", fragment_header::bits) },
                                     { port_group::reals("delivered", 1) },
                                     /*frame_uses=*/1,
                                     /*required_outputs=*/0 };
    if (streams)
        layout.inputs.push_back({ "evm_db", port_group::item_type::real, 1, 0, { streams } });
    return layout;
}

} // namespace

packet_deframer::sptr packet_deframer::make(int capacity, const std::string& coding, int mtu,
                                            int streams)
{
    require_range("capacity", capacity, 8, 1 << 24);
    require_range("streams", streams, 0, MIMOSM_MAX_ANTENNAS);
    auto code = std::make_unique<packet_code>(capacity, coding);
    code->check_mtu(mtu);
    return sptr(new packet_deframer(capacity, std::move(code), mtu, streams));
}

packet_deframer::packet_deframer(size_t capacity, std::unique_ptr<packet_code> code, size_t mtu,
                                 size_t streams)
    : frame_block("packet_deframer", deframer_ports(capacity, streams)),
      d_code(std::move(code)),
      d_mtu(mtu),
      d_bytes(mtu + fragment_header::crc_bytes + d_code->bytes())
{
    message_port_register_out(d_port);
}

packet_deframer::~packet_deframer() = default;

packet_counts packet_deframer::counts() const
{
    const auto guard = lock();
    return d_counts;
}

std::vector<std::vector<uint8_t>> packet_deframer::packets()
{
    const auto guard = lock();
    return std::exchange(d_packets, {});
}

void packet_deframer::restart()
{
    d_length = 0;
    d_counts = {};
    d_packets.clear();
}

void packet_deframer::resume() { d_counts.bad_packets += std::exchange(d_length, 0) ? 1 : 0; }

/* Returns true if the burst completes a PDU. The memory is fixed, whatever a header says. */
bool packet_deframer::take_burst(const float* soft, const uint8_t* header)
{
    const auto fields = fragment_header::from_bits(header);
    const size_t each = d_code->bytes(), start = fields.fragment * each;
    const bool oversized = fields.length > d_mtu + fragment_header::crc_bytes;
    d_counts.bursts++;
    if (oversized && worth_a_warning(++d_oversized))
        d_logger->warn("dropped a burst of a PDU of {} bytes, since mtu is {}",
                       fields.length - fragment_header::crc_bytes, d_mtu);
    if (oversized || fields.length < fragment_header::crc_bytes || start >= fields.length) {
        d_counts.bad_headers++;
        return false;
    }
    if (fields.length != d_length || fields.sequence != d_sequence ||
        fields.fragment < d_fragments) {
        d_counts.bad_packets += d_length ? 1 : 0;
        d_length = fields.length;
        d_sequence = fields.sequence;
        d_fragments = 0;
        d_broken = false;
    }
    d_broken |= fields.fragment != d_fragments;
    d_fragments = fields.fragment + 1;
    if (!d_broken)
        d_code->decode(soft, fields.scrambling(), &d_bytes[start]);
    if (start + each < d_length)
        return false;
    // Over the data and its CRC, the CRC has this constant value.
    const bool whole = !d_broken && packet_crc(d_bytes.data(), d_length) == 0x2144DF1C;
    (whole ? d_counts.packets : d_counts.bad_packets)++;
    d_length = 0;
    return whole;
}

pmt::pmt_t packet_deframer::report(const buffers& io, size_t frame)
{
    static const std::vector<pmt::pmt_t> merged{ pmt::intern("frame_start"),
                                                 pmt::intern("tracking") },
        copied{ pmt::intern("snr_db"), pmt::intern("clock_ppm"), pmt::intern("header_evm_db") };
    auto about = dictionary({ { "sequence", pmt::from_long(d_sequence) } });
    std::vector<tag_t> tags;
    get_tags_in_window(tags, 1, frame * fragment_header::bits, (frame + 1) * fragment_header::bits);
    for (const auto& tag : tags) {
        if (std::count(copied.begin(), copied.end(), tag.key))
            about = pmt::dict_add(about, tag.key, tag.value);
        else if (std::count(merged.begin(), merged.end(), tag.key) && pmt::is_dict(tag.value))
            about = pmt::dict_update(about, tag.value);
    }
    const auto of_header = entry(about, "header_evm_db");
    const size_t streams = layout().inputs.size() > 2 ? layout().inputs[2].shape[0] : 0;
    if (streams)
        return pmt::dict_add(about, pmt::intern("evm_db"),
                             pmt::init_f32vector(streams, *io.in<float>(2) + frame * streams));
    return of_header && pmt::is_real(of_header)
               ? pmt::dict_add(about, pmt::intern("evm_db"),
                               pmt::make_f32vector(1, pmt::to_float(of_header)))
               : about;
}

/* Noise makes soft bits small. Bits that are sure and still fail were sent in another mode. */
void packet_deframer::look_for_mismatch(const buffers& io, size_t frame,
                                        const packet_counts& before)
{
    const bool bad_header = d_counts.bad_headers != before.bad_headers;
    if (d_warned_of_mode || (!bad_header && d_counts.bad_packets == before.bad_packets))
        return;
    const auto about = report(io, frame);
    const auto snr_db = entry(about, "snr_db"), header_db = entry(about, "header_evm_db"),
               evm_db = entry(about, "evm_db");
    const size_t capacity = layout().inputs[0].items;
    const auto length =
        fragment_header::from_bits(*io.in<uint8_t>(1) + frame * fragment_header::bits).length;
    bool clean = snr_db && pmt::is_real(snr_db) && pmt::to_double(snr_db) > clean_snr_db;
    if (length) {
        const double rate = mimosm_expected_errors(*io.in<float>(0) + frame * capacity, capacity) /
                            static_cast<double>(capacity);
        const bool coded = 8 * (d_code->bytes() + 1) <= capacity;
        clean = !d_oversized && !d_broken &&
                rate < (coded ? clean_error_rate : clean_errors_uncoded / (8 * length));
    }
    d_clean_failures = clean ? d_clean_failures + 1 : 0;
    if (d_clean_failures < failures_of_a_mismatch)
        return;
    d_warned_of_mode = true;
    if (!length) {
        d_logger->warn("bursts arrive at an SNR of {:.0f} dB, but their headers fail. Most likely "
                       "the two ends differ in format",
                       pmt::to_double(snr_db));
        return;
    }
    const auto streams = evm_db ? pmt::f32vector_elements(evm_db) : std::vector<float>{};
    const bool foreign = header_db && pmt::is_real(header_db) && !streams.empty() &&
                         *std::min_element(streams.begin(), streams.end()) >
                             pmt::to_double(header_db) + foreign_symbols_db;
    d_logger->warn("headers decode, but clean payloads fail. Most likely the two ends differ in {}",
                   foreign
                       ? "codebook or precoder, as the symbols are unexpected; or else in coding"
                       : "coding, or in the length of the format");
}

void packet_deframer::run(const buffers& io, size_t frames)
{
    for (size_t frame = 0; frame < frames; frame++) {
        const uint8_t* header = *io.in<uint8_t>(1) + frame * fragment_header::bits;
        const packet_counts before = d_counts;
        const bool delivered =
            take_burst(*io.in<float>(0) + frame * layout().inputs[0].items, header);
        if (float* out = *io.out<float>())
            out[frame] = delivered ? 1 : 0;
        if (io.scheduled && !delivered)
            look_for_mismatch(io, frame, before);
        if (!delivered)
            continue;
        d_clean_failures = 0;
        const size_t length =
            fragment_header::from_bits(header).length - fragment_header::crc_bytes;
        if (io.scheduled)
            message_port_pub(
                d_port, pmt::cons(report(io, frame), pmt::init_u8vector(length, d_bytes.data())));
        else
            d_packets.emplace_back(d_bytes.data(), d_bytes.data() + length);
    }
}

} // namespace gr::mimosm
