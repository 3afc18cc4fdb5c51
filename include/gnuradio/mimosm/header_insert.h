/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/burst_format.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

class packet_code;

/*! \brief tx (the payload), header → tx (the data of the format's grid). It reads the tags
 * csi_update and precoder_update. */
class MIMOSM_API header_insert : public frame_block
{
public:
    using sptr = std::shared_ptr<header_insert>;

    static sptr make(const burst_format::sptr& format);
    ~header_insert() override;

private:
    header_insert(const burst_format& format, std::unique_ptr<packet_code> code);
    void run(const buffers& io, size_t frames) override;
    uint16_t update_of(size_t frame);

    std::unique_ptr<packet_code> d_code;
    std::vector<uint8_t> d_sent;
};

} // namespace gr::mimosm
