/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A burst's header on the air. It has the 32 bits of the stream "header", the number of the
 * feedback update that the payload's precoder used, and a CRC-16, all at a code rate of 1/2 or
 * less. */
#pragma once

#include <gnuradio/mimosm/core/packet_bits.h>
#include <gnuradio/mimosm/evm_meter.h>
#include <gnuradio/mimosm/header_insert.h>
#include <gnuradio/mimosm/header_parser.h>
