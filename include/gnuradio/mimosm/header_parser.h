/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/burst_format.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

class packet_code;

/*!
 * \brief rx, csi (the data of the format's grid, at a noise variance of 1) → those of the payload,
 * and header. It restores the precoder's tag.
 *
 * After a wrong CRC, the header and the csi are zeros.
 */
class MIMOSM_API header_parser : public frame_block
{
public:
    using sptr = std::shared_ptr<header_parser>;

    static sptr make(const burst_format::sptr& format, int n_rx);
    ~header_parser() override;

private:
    header_parser(const burst_format& format, size_t n_rx, std::unique_ptr<packet_code> code);
    void run(const buffers& io, size_t frames) override;
    void restart() override { d_update = 0; }
    void resume() override {} // the updates keep their numbers
    void tag_burst(size_t frame, const uint8_t* bytes);

    std::unique_ptr<packet_code> d_code;
    std::vector<float> d_soft, d_gains;
    std::vector<uint8_t> d_sent;
    uint64_t d_update = 0;
};

} // namespace gr::mimosm
