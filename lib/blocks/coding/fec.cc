/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "coding/packet_code.h"
#include "core_call.h"
#include <gnuradio/mimosm/fec.h>

namespace gr::mimosm {

namespace {

std::unique_ptr<packet_code> checked_code(int capacity, const std::string& coding)
{
    require_range("capacity", capacity, 1, 1 << 24);
    return std::make_unique<packet_code>(capacity, coding);
}

frame_block::port_layout fec_ports(bool encodes, size_t capacity, size_t bits)
{
    if (encodes)
        return { { port_group::bits("bits", bits) }, { port_group::bits("coded", capacity) } };
    return { { port_group::reals("soft bits", capacity) }, { port_group::bits("bits", bits) } };
}

} // namespace

fec_block::fec_block(bool encodes, int capacity, const std::string& coding)
    : fec_block(encodes, capacity, checked_code(capacity, coding))
{
}

fec_block::fec_block(bool encodes, size_t capacity, std::unique_ptr<packet_code> code)
    : frame_block(encodes ? "fec_encoder" : "fec_decoder",
                  fec_ports(encodes, capacity, 8 * code->bytes())),
      d_encodes(encodes),
      d_code(std::move(code))
{
}

fec_block::~fec_block() = default;

size_t fec_block::bits() const { return 8 * d_code->bytes(); }

void fec_block::run(const buffers& io, size_t frames)
{
    const size_t from = layout().inputs[0].items, to = layout().outputs[0].items;
    for (size_t frame = 0; frame < frames; frame++) {
        uint8_t* out = *io.out<uint8_t>() + frame * to;
        if (d_encodes)
            d_code->encode_bits(*io.in<uint8_t>() + frame * from, out);
        else
            d_code->decode_bits(*io.in<float>() + frame * from, out);
    }
}

fec_encoder::sptr fec_encoder::make(int capacity, const std::string& coding)
{
    return sptr(new fec_encoder(true, capacity, coding));
}

fec_decoder::sptr fec_decoder::make(int capacity, const std::string& coding)
{
    return sptr(new fec_decoder(false, capacity, coding));
}

} // namespace gr::mimosm
