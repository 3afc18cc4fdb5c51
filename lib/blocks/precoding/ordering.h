/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "core_call.h"
#include <gnuradio/mimosm/core/thp.h>

namespace gr::mimosm {

inline mimosm_ordering to_ordering(const std::string& name)
{
    return choice<mimosm_ordering>("ordering", name, { "none", "sorted", "vblast" });
}

inline bool is_mmse(const std::string& method)
{
    return choice<bool>("method", method, { "zf", "mmse" });
}

} // namespace gr::mimosm
