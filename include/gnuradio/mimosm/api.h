/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/common.h>

#include <memory>
#include <string>
#include <vector>

namespace gr::mimosm {

/*! Owns an object of the C core. */
template <typename T>
using core_ptr = std::unique_ptr<T, void (*)(T*)>;

/*! The instruction set that blocks made now will use. The variable MIMOSM_ISA overrides it. */
MIMOSM_API std::string isa();

/*! The instruction sets that can run here, slowest first. */
MIMOSM_API std::vector<std::string> available_isas();

} // namespace gr::mimosm
