/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <mutex>

namespace gr::mimosm {

/*! A plain mutex is not fair: a busy block would take it again before a waiting setter woke up.
 * Here the one who waits holds the turnstile, and so comes next. */
class fair_mutex
{
public:
    std::unique_lock<std::mutex> lock()
    {
        const std::lock_guard next_in_line(d_turnstile);
        return std::unique_lock(d_mutex);
    }

private:
    std::mutex d_mutex, d_turnstile;
};

} // namespace gr::mimosm
