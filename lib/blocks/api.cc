/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"

namespace gr::mimosm {

std::string isa() { return core_call(mimosm_isa); }

std::vector<std::string> available_isas() { return core_names(mimosm_available_isa); }

} // namespace gr::mimosm
