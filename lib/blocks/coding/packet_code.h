/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The layout of a packet, and the channel code of its header and its payload. */
#pragma once

#include <gnuradio/mimosm/api.h>
#include <gnuradio/mimosm/core/convolutional.h>
#include <gnuradio/mimosm/core/packet_bits.h>

#include <string>
#include <vector>

namespace gr::mimosm {

/* A PDU and its CRC-32 are cut into fragments, one for each burst. */
struct fragment_header {
    static constexpr size_t bytes = 4, bits = 8 * bytes, crc_bytes = 4, most_fragments = 256;

    uint16_t length = 0; // of the PDU with its CRC; 0 marks a header that was not received
    uint8_t sequence = 0, fragment = 0;

    static fragment_header from_bits(const uint8_t* from);
    void to_bits(uint8_t* to) const;
    uint8_t scrambling() const { return static_cast<uint8_t>(sequence + 29 * fragment); }
};

uint32_t packet_crc(const uint8_t* data, size_t length);

/* Bytes in `sent` bits, by the convolutional code of constraint length 7. */
class packet_code
{
public:
    /* `coding` is "none", "1/2", "2/3" or "3/4". With `bytes` of 0, it takes as many as fit. */
    packet_code(size_t sent, const std::string& coding, size_t bytes = 0);

    size_t bytes() const { return d_bytes; }
    /* Throws unless PDUs of up to `mtu` bytes can be sent. */
    void check_mtu(int mtu) const;

    void encode(const uint8_t* data, uint8_t scrambling, uint8_t* sent);
    void decode(const float* soft, uint8_t scrambling, uint8_t* data);
    /* The same, with one bit of data in each byte. */
    void encode_bits(const uint8_t* bits, uint8_t* sent);
    void decode_bits(const float* soft, uint8_t* bits);

private:
    void spread(uint8_t scrambling, uint8_t* sent);

    size_t d_bytes;
    core_ptr<mimosm_bit_plan> d_plan{ nullptr, mimosm_bit_plan_destroy };
    core_ptr<mimosm_convolutional> d_code{ nullptr, mimosm_convolutional_destroy };
    std::vector<uint8_t> d_bits, d_coded;
};

} // namespace gr::mimosm
