/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Between PDUs and the bits of bursts. `capacity` is the payload's bits in a burst, and `coding` is
 * "none", "1/2", "2/3" or "3/4". The stream "header" has 32 bits for each burst. */
#pragma once

#include <gnuradio/mimosm/frame_block.h>

#include <atomic>
#include <deque>

namespace gr::mimosm {

class packet_code;

/*!
 * \brief PDUs on the port "pdus" → bits, header.
 *
 * A PDU gets a CRC, and is cut into as many bursts as it needs. One above `mtu` bytes is refused.
 * A tx_time in its dictionary becomes a tag on its first burst.
 */
class MIMOSM_API packet_framer : public gr::block
{
public:
    using sptr = std::shared_ptr<packet_framer>;
    using bit_streams = std::pair<std::vector<uint8_t>, std::vector<uint8_t>>;

    static sptr make(int capacity, const std::string& coding = "1/2", int mtu = 1500);
    ~packet_framer() override;

    size_t bytes_per_burst() const;
    /*! PDUs that were too long, or no PDUs. */
    uint64_t refused() const { return d_refused; }

    /*! Both outputs for one PDU, without the scheduler. */
    bit_streams process(const std::vector<uint8_t>& data);

    int general_work(int noutput_items, gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override;

private:
    struct packet {
        std::vector<uint8_t> bytes; // with the CRC and padding
        uint16_t length;
        uint8_t sequence;
        size_t sent; // bytes
        pmt::pmt_t time;
    };

    packet_framer(size_t capacity, std::unique_ptr<packet_code> code, size_t mtu);
    packet prepare(std::vector<uint8_t> data);
    void take(const pmt::pmt_t& message);
    bool write_burst(packet& from, uint8_t* bits, uint8_t* header);

    const pmt::pmt_t d_port = pmt::intern("pdus");
    size_t d_capacity, d_mtu;
    std::unique_ptr<packet_code> d_code;
    std::deque<packet> d_waiting;
    uint8_t d_sequence = 0;
    std::atomic<uint64_t> d_refused = 0;
    mutable fair_mutex d_mutex;
};

struct packet_counts {
    uint64_t bursts, bad_headers, packets, bad_packets;
};

/*!
 * \brief Soft bits, header, and with `streams` their evm_db → PDUs on the port "pdus".
 *
 * A PDU's dictionary has what the tags on the header of its last burst report. The optional output
 * is 1 for each burst that completes a PDU, and otherwise 0.
 */
class MIMOSM_API packet_deframer : public frame_block
{
public:
    using sptr = std::shared_ptr<packet_deframer>;

    static sptr make(int capacity, const std::string& coding = "1/2", int mtu = 1500,
                     int streams = 0);
    ~packet_deframer() override;

    packet_counts counts() const;
    /*! Takes the PDUs that process() has completed since the last call. */
    std::vector<std::vector<uint8_t>> packets();

private:
    packet_deframer(size_t capacity, std::unique_ptr<packet_code> code, size_t mtu, size_t streams);
    void run(const buffers& io, size_t frames) override;
    void restart() override;
    bool take_burst(const float* soft, const uint8_t* header);
    pmt::pmt_t report(const buffers& io, size_t frame);

    const pmt::pmt_t d_port = pmt::intern("pdus");
    std::unique_ptr<packet_code> d_code;
    size_t d_mtu;
    std::vector<uint8_t> d_bytes; // of the PDU so far
    size_t d_length = 0, d_fragments = 0;
    uint8_t d_sequence = 0;
    bool d_broken = false; // it has lost a fragment
    packet_counts d_counts{};
    uint64_t d_oversized = 0;
    std::vector<std::vector<uint8_t>> d_packets;
};

} // namespace gr::mimosm
