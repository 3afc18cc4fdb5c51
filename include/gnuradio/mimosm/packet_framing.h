/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Between PDUs and the bits of bursts. `capacity` is the payload's bits in a burst, and `coding` is
 * "none", "1/2", "2/3" or "3/4". The stream "header" has 32 bits for each burst. */
#pragma once

#include <gnuradio/mimosm/packet_deframer.h>
#include <gnuradio/mimosm/packet_framer.h>
