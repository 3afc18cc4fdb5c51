/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the bindings of all blocks share. */
#pragma once

#include "arguments.h"
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm::bindings {

template <typename Block, typename Base = frame_block>
using block_class = py::class_<Block, Base, std::shared_ptr<Block>>;

/* A call that waits for a block's lock lets other Python threads run meanwhile. */
template <typename Call>
auto released(Call call)
{
    const py::gil_scoped_release release;
    return call();
}

template <typename Block, typename Value, typename Read>
auto setter(void (Block::*set)(Value), Read read)
{
    return [set, read](Block& block, argument value) {
        const auto converted = read(value);
        released([&] { (block.*set)(converted); });
    };
}

template <typename Block>
auto real_setter(const char* name, void (Block::*set)(double))
{
    return setter(set, [name](argument value) { return to_real(name, value); });
}

} // namespace gr::mimosm::bindings
