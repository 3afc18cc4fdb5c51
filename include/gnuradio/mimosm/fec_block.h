/* SPDX-License-Identifier: GPL-3.0-or-later */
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

} // namespace gr::mimosm
