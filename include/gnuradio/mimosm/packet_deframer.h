/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

class packet_code;

struct packet_counts {
    uint64_t bursts, bad_headers, packets, bad_packets;
};

/*!
 * \brief Soft bits, header, and with `streams` their evm_db → PDUs on the port "pdus".
 *
 * A PDU's dictionary has what the tags on the header of its last burst report. The optional output
 * is 1 for each burst that completes a PDU, and otherwise 0. If clean bursts keep failing, it logs
 * which setting the two ends seem to differ in.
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
    void resume() override;
    bool take_burst(const float* soft, const uint8_t* header);
    void look_for_mismatch(const buffers& io, size_t frame, const packet_counts& before);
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
    unsigned d_clean_failures = 0; // since the last packet
    bool d_warned_of_mode = false;
    std::vector<std::vector<uint8_t>> d_packets;
};

} // namespace gr::mimosm
