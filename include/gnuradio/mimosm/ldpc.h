/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The LDPC code of 5G NR. See core/ldpc.h. */
#pragma once

#include <gnuradio/mimosm/ldpc_code.h>
#include <gnuradio/mimosm/ldpc_decoder.h>
#include <gnuradio/mimosm/ldpc_encoder.h>
