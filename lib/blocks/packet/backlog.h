/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/logger.h>

#include <algorithm>

namespace gr::mimosm {

/* Logs a long backlog, and each time that it has doubled since `logged`. */
inline void watch_backlog(gr::logger& log, size_t waiting, size_t& logged)
{
    constexpr size_t long_backlog = 1000; // PDUs; half a second of the default bursts at 5 MS/s
    if (waiting < std::max(long_backlog, 2 * logged))
        return;
    logged = waiting;
    log.warn("{} PDUs wait, since they come faster than the bursts leave. Send fewer, "
             "or set max_backlog",
             waiting);
}

} // namespace gr::mimosm
