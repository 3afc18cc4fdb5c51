/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What both base classes need of the scheduler. */
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>
#include <gnuradio/prefs.h>

#include <map>
#include <optional>

namespace gr::mimosm {

/* Tags by offset, each with the last input port on which it was seen. */
using tag_list = std::multimap<uint64_t, std::pair<tag_t, size_t>>;

inline void add_once(tag_list& list, uint64_t offset, const tag_t& tag, size_t port)
{
    for (auto [entry, end] = list.equal_range(offset); entry != end; ++entry) {
        auto& [known, seen_on] = entry->second;
        if (seen_on != port && pmt::eqv(known.key, tag.key) && pmt::equal(known.value, tag.value)) {
            seen_on = port;
            return;
        }
    }
    list.emplace(offset, std::pair(tag, port));
}

/* The items that a port has left, once its source has finished. */
inline std::optional<size_t> last_items(const gr::block& block, size_t port)
{
    const auto reader = block.detail()->input(static_cast<unsigned>(port));
    const gr::thread::scoped_lock guard(*reader->mutex());
    return reader->done() ? std::optional<size_t>(reader->items_available()) : std::nullopt;
}

/* Blocks with one seed stay alike in each run of a flowgraph, and no run repeats another. */
inline uint64_t seed_for(uint64_t seed, uint64_t run) { return seed + run * 0x9E3779B97F4A7C15; }

/* GNU Radio stores a buffer's size as the block's maximum. At the next start that would override
 * the minimum, with a warning. A maximum that did limit the buffer is the user's, and stays. */
inline void forget_buffer_sizes(gr::block& block)
{
    static const long usual_bytes =
        2 * prefs::singleton()->get_long("DEFAULT", "buffer_size", 1 << 15);
    const auto detail = block.detail();
    for (int port = 0; detail && port < detail->noutputs(); port++) {
        const auto buffer = detail->output(port);
        const long size = buffer->bufsize(), multiple = block.output_multiple();
        const long wanted = std::max({ usual_bytes / static_cast<long>(buffer->get_sizeof_item()),
                                       2 * multiple, block.min_output_buffer(port) });
        if (block.max_output_buffer(port) == size && size >= wanted - wanted % multiple)
            block.set_max_output_buffer(port, -1);
    }
}

} // namespace gr::mimosm
