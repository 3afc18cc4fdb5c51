/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What both base classes need of the scheduler. */
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>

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

} // namespace gr::mimosm
