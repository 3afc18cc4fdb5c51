/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A burst's header on the air. It has the 32 bits of the stream "header", the number of the
 * feedback update that the payload's precoder used, and a CRC-16, all at a code rate of 1/2 or
 * less. */
#pragma once

#include <gnuradio/mimosm/burst_format.h>
#include <gnuradio/mimosm/codebook.h>
#include <gnuradio/mimosm/core/packet_bits.h>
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
    void tag_burst(size_t frame, const uint8_t* bytes);

    std::unique_ptr<packet_code> d_code;
    std::vector<float> d_soft, d_gains;
    std::vector<uint8_t> d_sent;
    uint64_t d_update = 0;
};

/*! \brief rx, csi, soft bits → evm_db of each stream, for every `uses`. See core/packet_bits.h. */
class MIMOSM_API evm_meter : public frame_block
{
public:
    using sptr = std::shared_ptr<evm_meter>;

    static sptr make(const codebook::sptr& codebook, int n_rx, int uses);

private:
    evm_meter(const codebook::sptr& codebook, size_t n_rx, size_t uses,
              core_ptr<mimosm_evm_meter> core);
    void run(const buffers& io, size_t frames) override;

    codebook::sptr d_codebook;
    core_ptr<mimosm_evm_meter> d_core;
};

} // namespace gr::mimosm
