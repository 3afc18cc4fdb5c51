/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the bindings of all blocks share. */
#pragma once

#include "arguments.h"
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm::bindings {

template <typename Block, typename Base = frame_block>
using block_class = py::class_<Block, Base, std::shared_ptr<Block>>;

/* A setter waits for the block's lock, so it lets other Python threads run meanwhile. */
template <typename Block>
auto real_setter(const char* name, void (Block::*set)(double))
{
    return [name, set](Block& block, argument value) {
        const double number = to_real(name, value);
        const py::gil_scoped_release release;
        (block.*set)(number);
    };
}

} // namespace gr::mimosm::bindings
