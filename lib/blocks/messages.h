/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <pmt/pmt.h>

namespace gr::mimosm {

inline pmt::pmt_t dictionary(std::initializer_list<std::pair<const char*, pmt::pmt_t>> entries)
{
    auto result = pmt::make_dict();
    for (const auto& [key, value] : entries)
        result = pmt::dict_add(result, pmt::intern(key), value);
    return result;
}

/* Null if it is missing. */
inline pmt::pmt_t entry(const pmt::pmt_t& message, const std::string& key)
{
    return pmt::dict_ref(message, pmt::intern(key), nullptr);
}

/* A wrong set-up makes every message fail, and must not flood the log. */
inline bool worth_a_warning(uint64_t failures)
{
    return failures <= 16 || (failures & (failures - 1)) == 0;
}

} // namespace gr::mimosm
