/* SPDX-License-Identifier: GPL-3.0-or-later */
/* gr-fec's convolutional code of constraint length 7, with puncturing, interleaving and scrambling.
 * A block has `capacity` coded bits, and `coding` is "none", "1/2", "2/3" or "3/4". */
#pragma once

#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

class packet_code;

/*! \brief What the encoder and the decoder share. */
class MIMOSM_API fec_block : public frame_block
{
public:
    ~fec_block() override;

    /*! The data bits of a block: as many whole bytes as fit. */
    size_t bits() const;

protected:
    fec_block(bool encodes, int capacity, const std::string& coding);

private:
    fec_block(bool encodes, size_t capacity, std::unique_ptr<packet_code> code);
    void run(const buffers& io, size_t frames) override;

    bool d_encodes;
    std::unique_ptr<packet_code> d_code;
};

/*! \brief bits → coded bits. */
class MIMOSM_API fec_encoder : public fec_block
{
public:
    using sptr = std::shared_ptr<fec_encoder>;

    static sptr make(int capacity, const std::string& coding = "1/2");

private:
    using fec_block::fec_block;
};

/*! \brief soft bits → bits. They need no limit, and may have any scale from the true one up. */
class MIMOSM_API fec_decoder : public fec_block
{
public:
    using sptr = std::shared_ptr<fec_decoder>;

    static sptr make(int capacity, const std::string& coding = "1/2");

private:
    using fec_block::fec_block;
};

} // namespace gr::mimosm
