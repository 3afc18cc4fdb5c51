/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What lies between a channel code and the codewords of a burst. */
#pragma once

#include <gnuradio/mimosm/core/bit_packing.h>
#include <gnuradio/mimosm/core/bit_plan.h>
#include <gnuradio/mimosm/core/evm_meter.h>
#include <gnuradio/mimosm/core/header_symbols.h>
