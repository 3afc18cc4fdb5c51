/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "calls.h"

namespace gr::mimosm::bindings {

/* From a dictionary of numbers, truth values and symbols. */
inline py::dict plain_dictionary(const pmt::pmt_t& entries)
{
    py::dict result;
    for (auto rest = entries; pmt::is_pair(rest); rest = pmt::cdr(rest)) {
        const auto value = pmt::cdar(rest);
        result[pmt::symbol_to_string(pmt::caar(rest)).c_str()] =
            pmt::is_symbol(value)    ? py::cast(pmt::symbol_to_string(value))
            : pmt::is_bool(value)    ? py::cast(pmt::to_bool(value))
            : pmt::is_real(value)    ? py::cast(pmt::to_double(value))
            : pmt::is_integer(value) ? py::cast(pmt::to_long(value))
                                     : py::cast(pmt::to_uint64(value));
    }
    return result;
}

} // namespace gr::mimosm::bindings
