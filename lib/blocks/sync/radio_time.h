/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Times as UHD's tags have them: whole seconds, and their fraction. */
#pragma once

#include <pmt/pmt.h>

#include <cmath>
#include <stdexcept>

namespace gr::mimosm {

struct radio_time {
    int64_t whole;
    double fraction;

    /* `seconds` may have any size and sign. */
    static radio_time after(int64_t whole, double seconds)
    {
        const double more = std::floor(seconds);
        return { whole + static_cast<int64_t>(more), seconds - more };
    }

    /* Also takes a pair, or one number. Throws for anything else, as UHD's sink would. */
    static radio_time from(const pmt::pmt_t& value)
    {
        constexpr double latest = 1e15;
        const auto number = [&value](const pmt::pmt_t& part) {
            const double seconds = pmt::is_uint64(part) ? static_cast<double>(pmt::to_uint64(part))
                                   : pmt::is_integer(part) || pmt::is_real(part)
                                       ? pmt::to_double(part)
                                       : -1;
            if (!(seconds >= 0 && seconds < latest))
                throw std::invalid_argument(
                    "tx_time must be seconds from 0 on, or a tuple of whole seconds and their "
                    "fraction, not " +
                    pmt::write_string(value));
            return seconds;
        };
        const bool tuple = pmt::is_tuple(value) && pmt::length(value) == 2;
        if (!tuple && !pmt::is_pair(value))
            return after(0, number(value));
        const auto first = after(0, number(tuple ? pmt::tuple_ref(value, 0) : pmt::car(value)));
        return after(first.whole,
                     first.fraction + number(tuple ? pmt::tuple_ref(value, 1) : pmt::cdr(value)));
    }

    double since(int64_t epoch) const { return static_cast<double>(whole - epoch) + fraction; }
    pmt::pmt_t tag() const
    {
        return pmt::make_tuple(pmt::from_uint64(static_cast<uint64_t>(whole)),
                               pmt::from_double(fraction));
    }
};

} // namespace gr::mimosm
