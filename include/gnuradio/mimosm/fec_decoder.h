/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/fec_block.h>

namespace gr::mimosm {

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
