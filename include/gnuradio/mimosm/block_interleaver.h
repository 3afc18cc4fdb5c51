/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*! \brief The base of both directions: every input goes to its own output. */
class MIMOSM_API block_interleaver : public frame_block
{
protected:
    block_interleaver(const std::string& name, std::vector<port_group> ports, size_t rows,
                      size_t columns);

private:
    void run(const buffers& io, size_t frames) override;

    size_t d_rows, d_columns;
};

} // namespace gr::mimosm
