/* SPDX-License-Identifier: GPL-3.0-or-later */
/* GNU Radio does not call a sink whose input has run out. So one that has work to do at the end
 * always leaves the last sample in the buffer, until that is known to be the last of the stream. */
#pragma once

#include "stream_tools.h"

#include <algorithm>

namespace gr::mimosm {

inline bool input_ends_after(const gr::block& block, size_t samples)
{
    for (int port = 0; port < block.detail()->ninputs(); port++)
        if (last_items(block, port) == samples)
            return true;
    return false;
}

inline void forecast_of_sink(const gr::block& block, gr_vector_int& required)
{
    std::fill(required.begin(), required.end(), input_ends_after(block, 1) ? 1 : 2);
}

/* The samples to take now, and whether they end the stream. */
inline std::pair<size_t, bool> input_of_sink(const gr::block& block, const gr_vector_int& available)
{
    const size_t least = *std::min_element(available.begin(), available.end());
    const bool last = input_ends_after(block, least);
    return { last ? least : least - 1, last };
}

} // namespace gr::mimosm
