/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The convolutional code of constraint length 7, with puncturing, interleaving and scrambling.
 * A block has `capacity` coded bits, and `coding` is "none", "1/2", "2/3" or "3/4". */
#pragma once

#include <gnuradio/mimosm/fec_block.h>
#include <gnuradio/mimosm/fec_decoder.h>
#include <gnuradio/mimosm/fec_encoder.h>
