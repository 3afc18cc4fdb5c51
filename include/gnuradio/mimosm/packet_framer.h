/* SPDX-License-Identifier: GPL-3.0-or-later */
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
 * A tx_time in its dictionary becomes a tag on its first burst. PDUs wait until the output has
 * room. A long backlog is logged, and `max_backlog` limits it unless it is 0.
 */
class MIMOSM_API packet_framer : public gr::block
{
public:
    using sptr = std::shared_ptr<packet_framer>;
    using bit_streams = std::pair<std::vector<uint8_t>, std::vector<uint8_t>>;

    static sptr make(int capacity, const std::string& coding = "1/2", int mtu = 1500,
                     int max_backlog = 0);
    ~packet_framer() override;

    size_t bytes_per_burst() const;
    /*! Messages that were too long, no PDUs, or beyond `max_backlog`. */
    uint64_t refused() const { return d_refused; }
    /*! The last of those kinds alone. */
    uint64_t overflowed() const { return d_overflowed; }
    /*! PDUs that wait. */
    size_t backlog() const;

    /*! Both outputs for one PDU, without the scheduler. */
    bit_streams process(const std::vector<uint8_t>& data);

    /*! A PDU that a restart has cut short is sent again from its first burst. */
    bool start() override;
    bool stop() override;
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

    packet_framer(size_t capacity, std::unique_ptr<packet_code> code, size_t mtu,
                  size_t max_backlog);
    packet prepare(std::vector<uint8_t> data);
    void take(const pmt::pmt_t& message);
    bool write_burst(packet& from, uint8_t* bits, uint8_t* header);

    const pmt::pmt_t d_port = pmt::intern("pdus");
    size_t d_capacity, d_mtu, d_max_backlog;
    size_t d_logged_backlog = 0;
    std::unique_ptr<packet_code> d_code;
    std::deque<packet> d_waiting;
    uint8_t d_sequence = 0;
    std::atomic<uint64_t> d_refused = 0, d_overflowed = 0;
    mutable fair_mutex d_mutex;
};

} // namespace gr::mimosm
