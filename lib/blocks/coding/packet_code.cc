/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "coding/packet_code.h"

#include "core_call.h"

#include <boost/crc.hpp>

#include <algorithm>
#include <array>
#include <cstring>

namespace gr::mimosm {

namespace {

constexpr size_t tail = MIMOSM_CONVOLUTIONAL_TAIL;

} // namespace

fragment_header fragment_header::from_bits(const uint8_t* from)
{
    uint8_t packed[bytes];
    mimosm_pack_bits(from, 0, bytes, packed);
    return { static_cast<uint16_t>(packed[0] << 8 | packed[1]), packed[2], packed[3] };
}

void fragment_header::to_bits(uint8_t* to) const
{
    const uint8_t packed[bytes] = { static_cast<uint8_t>(length >> 8), static_cast<uint8_t>(length),
                                    sequence, fragment };
    mimosm_unpack_bits(packed, bytes, to);
}

uint32_t packet_crc(const uint8_t* data, size_t length)
{
    return boost::crc<32, 0x04C11DB7, 0xFFFFFFFF, 0xFFFFFFFF, true, true>(data, length);
}

packet_code::packet_code(size_t sent, const std::string& coding, size_t bytes) : d_bytes(bytes)
{
    // The patterns are those of 802.11.
    const char* kept =
        std::array{ "1", "11", "1110",
                    "111001" }[choice<size_t>("coding", coding, { "none", "1/2", "2/3", "3/4" })];
    const size_t period = std::strlen(kept), ones = std::count(kept, kept + period, '1');
    const bool coded = period > 1;
    const size_t fit = coded ? sent / ones * period / 2 : sent, overhead = coded ? tail : 0;
    if (fit < 8 * std::max<size_t>(bytes, 1) + overhead)
        throw std::invalid_argument("a capacity of " + std::to_string(sent) +
                                    " bits is too small for the coding " + coding);
    d_bytes = bytes ? bytes : (fit - overhead) / 8;
    const size_t bits = 8 * d_bytes, length = coded ? 2 * (bits + tail) : bits;
    const mimosm_bit_plan_config config{ static_cast<int>(length), static_cast<int>(sent), kept };
    d_plan = core_create(mimosm_bit_plan_create, mimosm_bit_plan_destroy, &config);
    d_bits.resize(bits);
    d_coded.resize(length);
    if (!coded)
        return;
    const mimosm_convolutional_config code{ { 0133, 0171 }, static_cast<int>(bits), false, true };
    d_code = core_create(mimosm_convolutional_create, mimosm_convolutional_destroy, &code);
}

void packet_code::check_mtu(int mtu) const
{
    const size_t most = std::min<size_t>(UINT16_MAX, fragment_header::most_fragments * d_bytes) -
                        fragment_header::crc_bytes;
    require_range("mtu, for bursts of " + std::to_string(d_bytes) + " bytes,", mtu, 1,
                  static_cast<int64_t>(most));
}

void packet_code::encode(const uint8_t* data, uint8_t scrambling, uint8_t* sent)
{
    mimosm_unpack_bits(data, d_bytes, d_bits.data());
    spread(scrambling, sent);
}

void packet_code::encode_bits(const uint8_t* bits, uint8_t* sent)
{
    std::copy_n(bits, 8 * d_bytes, d_bits.data());
    spread(0, sent);
}

void packet_code::decode_bits(const float* soft, uint8_t* bits)
{
    decode(soft, 0, bits);
    std::copy_n(bits, d_bytes, d_coded.data());
    mimosm_unpack_bits(d_coded.data(), d_bytes, bits);
}

void packet_code::spread(uint8_t scrambling, uint8_t* sent)
{
    if (d_code)
        mimosm_convolutional_encode(d_code.get(), d_bits.data(), d_bits.size(), d_coded.data());
    mimosm_bit_plan_spread(d_plan.get(), (d_code ? d_coded : d_bits).data(), scrambling, sent);
}

void packet_code::decode(const float* soft, uint8_t scrambling, uint8_t* data)
{
    if (d_code) {
        auto* levels = reinterpret_cast<int8_t*>(d_coded.data());
        mimosm_bit_plan_levels(d_plan.get(), soft, scrambling, levels);
        mimosm_convolutional_decode(d_code.get(), levels, d_bits.size(), d_bits.data());
    } else {
        mimosm_bit_plan_gather(d_plan.get(), soft, scrambling, d_bits.data());
    }
    mimosm_pack_bits(d_bits.data(), d_code ? 0 : 7, d_bytes, data);
}

} // namespace gr::mimosm
