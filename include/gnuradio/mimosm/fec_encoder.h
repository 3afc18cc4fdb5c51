/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/fec_block.h>

namespace gr::mimosm {

/*! \brief bits → coded bits. */
class MIMOSM_API fec_encoder : public fec_block
{
public:
    using sptr = std::shared_ptr<fec_encoder>;

    static sptr make(int capacity, const std::string& coding = "1/2");

private:
    using fec_block::fec_block;
};

} // namespace gr::mimosm
