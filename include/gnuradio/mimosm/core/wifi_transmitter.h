/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes frames of 802.11a, g and n at 20 MS/s, with an antenna for each space-time stream and a
 * power of 1 over all of them. It has no state between calls. */
#pragma once

#include <gnuradio/mimosm/core/wifi_format.h>

MIMOSM_BEGIN_C

typedef struct mimosm_wifi_transmitter mimosm_wifi_transmitter;

MIMOSM_API mimosm_wifi_transmitter *mimosm_wifi_transmitter_create(const mimosm_wifi_mode *mode,
                                                                   mimosm_error *error);

/* Writes mimosm_wifi_samples() to each of the streams + stbc antennas, for 1 to
 * mimosm_wifi_max_length() bytes. `scrambler`, 1..127, is that sequence's first seven bits, the
 * first highest. */
MIMOSM_API void mimosm_wifi_transmitter_process(mimosm_wifi_transmitter *transmitter,
                                                const uint8_t *bytes, size_t length,
                                                unsigned scrambler, mimosm_complex *const *tx);
MIMOSM_API void mimosm_wifi_transmitter_destroy(mimosm_wifi_transmitter *transmitter);

MIMOSM_END_C
