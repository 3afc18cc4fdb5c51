/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Whether a block reads a stream of matrices as its source means it. */
#pragma once

#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

struct csi_mismatch {
    enum class outcome {
        goes_on,   /* the streams keep in step, with wrong results */
        stalls,    /* they cannot */
        may_stall, /* the holds differ, but a block of unknown rate may make up for that */
    };

    std::string message; /* both blocks' values, and the cure; empty if another block gives it */
    outcome result = outcome::goes_on;
};

/* `port` is a matrix input of `reader`, and `input` its group. `first` describes input 0 if that is
 * another stream of matrices. */
std::optional<csi_mismatch> find_mismatch(const frame_block& reader, size_t port,
                                          const port_group& input, const csi_format& format,
                                          const std::optional<csi_format>& first);

} // namespace gr::mimosm
