/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "coding/packet_code.h"
#include "core_call.h"
#include <gnuradio/mimosm/packet_header.h>

#include <boost/crc.hpp>

#include <cstring>

namespace gr::mimosm {

namespace {

/* The fields, the update and the CRC. The update's top two bits say which tag it had, if any, and
 * the other 14 are the low bits of its number. */
constexpr size_t checked_bytes = fragment_header::bytes + 2, header_bytes = checked_bytes + 2;
constexpr unsigned number_bits = 14, numbers = 1U << number_bits;
constexpr const char* update_keys[] = { "csi_update", "precoder_update" };

uint16_t header_crc(const uint8_t* bytes)
{
    return boost::crc<16, 0x1021, 0xFFFF, 0, false, false>(bytes, checked_bytes);
}

void put_word(uint8_t* to, uint16_t word)
{
    to[0] = static_cast<uint8_t>(word >> 8);
    to[1] = static_cast<uint8_t>(word);
}

uint16_t word_at(const uint8_t* from) { return static_cast<uint16_t>(from[0] << 8 | from[1]); }

std::unique_ptr<packet_code> header_code(const burst_format::sptr& format)
{
    if (!format)
        throw std::invalid_argument("format is missing");
    require_range("the header of format, in channel uses,",
                  static_cast<int64_t>(format->values().header), 8 * header_bytes + 6, INT32_MAX);
    return std::make_unique<packet_code>(2 * format->values().header, "1/2", header_bytes);
}

frame_block::port_layout insert_ports(const mimosm_burst_format_values& format)
{
    frame_block::port_layout layout{ { port_group::signals("tx", format.payload, format.n_tx),
                                       port_group::bits("header", fragment_header::bits) },
                                     { port_group::signals("tx", format.header + format.payload,
                                                           format.n_tx) },
                                     format.payload };
    for (size_t use = 0; use < format.payload; use++)
        layout.tag_offsets.push_back(use ? format.header + use : 0);
    return layout;
}

frame_block::port_layout parser_ports(const mimosm_burst_format_values& format, size_t n_rx)
{
    const size_t uses = format.header + format.payload;
    frame_block::port_layout layout{ { port_group::signals("rx", uses, n_rx),
                                       port_group::matrices("csi", uses, n_rx, format.n_tx) },
                                     { port_group::signals("rx", format.payload, n_rx),
                                       port_group::matrices("csi", format.payload, n_rx,
                                                            format.n_tx),
                                       port_group::bits("header", fragment_header::bits) },
                                     uses,
                                     /*required_outputs=*/3,
                                     /*realigns=*/true };
    for (size_t use = 0; use < uses; use++)
        layout.tag_offsets.push_back(std::max(use, format.header) - format.header);
    return layout;
}

} // namespace

header_insert::sptr header_insert::make(const burst_format::sptr& format)
{
    auto code = header_code(format);
    return sptr(new header_insert(*format, std::move(code)));
}

header_insert::header_insert(const burst_format& format, std::unique_ptr<packet_code> code)
    : frame_block("header_insert", insert_ports(format.values())),
      d_code(std::move(code)),
      d_sent(2 * format.values().header)
{
}

header_insert::~header_insert() = default;

uint16_t header_insert::update_of(size_t frame)
{
    const size_t first = frame * layout().frame_uses;
    std::vector<tag_t> tags;
    get_tags_in_window(tags, 0, first, first + 1);
    for (const auto& tag : tags)
        for (unsigned kind = 0; kind < 2; kind++)
            if (pmt::eqv(tag.key, pmt::intern(update_keys[kind])) && pmt::is_uint64(tag.value))
                return static_cast<uint16_t>((kind + 1) << number_bits |
                                             pmt::to_uint64(tag.value) % numbers);
    return 0;
}

void header_insert::run(const buffers& io, size_t frames)
{
    const size_t n_tx = layout().inputs[0].antennas, payload = layout().frame_uses,
                 header = d_sent.size() / 2;
    for (size_t frame = 0; frame < frames; frame++) {
        uint8_t bytes[header_bytes];
        mimosm_pack_bits(*io.in<uint8_t>(n_tx) + frame * fragment_header::bits, 0,
                         fragment_header::bytes, bytes);
        put_word(bytes + fragment_header::bytes, io.scheduled ? update_of(frame) : 0);
        put_word(bytes + checked_bytes, header_crc(bytes));
        d_code->encode(bytes, 0, d_sent.data());
        const size_t first = frame * (header + payload);
        mimosm_header_map(d_sent.data(), n_tx, header, io.out<gr_complex>(), first);
        for (size_t a = 0; a < n_tx; a++)
            std::copy_n(io.in<gr_complex>()[a] + frame * payload, payload,
                        io.out<gr_complex>()[a] + first + header);
    }
}

header_parser::sptr header_parser::make(const burst_format::sptr& format, int n_rx)
{
    auto code = header_code(format);
    require_range("n_rx", n_rx, 1, MIMOSM_MAX_ANTENNAS);
    return sptr(new header_parser(*format, n_rx, std::move(code)));
}

header_parser::header_parser(const burst_format& format, size_t n_rx,
                             std::unique_ptr<packet_code> code)
    : frame_block("header_parser", parser_ports(format.values(), n_rx)),
      d_code(std::move(code)),
      d_soft(2 * format.values().header),
      d_gains(format.values().header),
      d_sent(d_soft.size())
{
}

header_parser::~header_parser() = default;

void header_parser::tag_burst(size_t frame, const uint8_t* bytes)
{
    const auto header_port = static_cast<unsigned>(layout().inputs[0].antennas + 1);
    d_code->encode(bytes, 0, d_sent.data());
    add_item_tag(header_port, nitems_written(header_port) + frame * fragment_header::bits,
                 pmt::intern("header_evm_db"),
                 pmt::from_double(mimosm_header_evm(d_soft.data(), d_gains.data(), d_sent.data(),
                                                    d_gains.size())));
    const unsigned word = word_at(bytes + fragment_header::bytes), kind = word >> number_bits;
    if (kind != 1 && kind != 2)
        return;
    // The nearest number with these low bits, where a step back is rarer than one ahead.
    const uint64_t oldest = d_update - std::min<uint64_t>(d_update, numbers / 16);
    d_update = oldest + (word - oldest) % numbers;
    add_item_tag(0, nitems_written(0) + frame * layout().outputs[0].items,
                 pmt::intern(update_keys[kind - 1]), pmt::from_uint64(d_update));
}

void header_parser::run(const buffers& io, size_t frames)
{
    const port_group& csi = layout().inputs[1];
    const size_t n_rx = csi.shape[0], n_tx = csi.shape[1], links = n_rx * n_tx,
                 header = d_gains.size(), payload = csi.items - header;
    for (size_t frame = 0; frame < frames; frame++) {
        uint8_t bytes[header_bytes];
        const size_t first = frame * csi.items;
        mimosm_header_demap(io.in<gr_complex>(), *io.in<gr_complex>(n_rx), n_tx, n_rx, first,
                            header, d_soft.data(), d_gains.data());
        d_code->decode(d_soft.data(), 0, bytes);
        for (size_t r = 0; r < n_rx; r++)
            std::copy_n(io.in<gr_complex>()[r] + first + header, payload,
                        io.out<gr_complex>()[r] + frame * payload);
        gr_complex* matrices = *io.out<gr_complex>(n_rx) + frame * payload * links;
        if (word_at(bytes + checked_bytes) == header_crc(bytes)) {
            std::copy_n(*io.in<gr_complex>(n_rx) + (first + header) * links, payload * links,
                        matrices);
            if (io.scheduled)
                tag_burst(frame, bytes);
        } else {
            std::fill_n(matrices, payload * links, 0);
            std::memset(bytes, 0, sizeof bytes);
        }
        mimosm_unpack_bits(bytes, fragment_header::bytes,
                           *io.out<uint8_t>(n_rx + 1) + frame * fragment_header::bits);
    }
}

} // namespace gr::mimosm
