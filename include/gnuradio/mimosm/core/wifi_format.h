/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The frames of IEEE 802.11a, g and n at 20 MHz: what their signal fields say, and how their bytes
 * hold MPDUs. An MPDU is a MAC frame. Here it comes without its checksum, the FCS. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

MIMOSM_BEGIN_C

enum {
    MIMOSM_WIFI_SAMP_RATE = 20000000,
    MIMOSM_WIFI_SUBCARRIERS = 56, /* −28..28 without 0; a legacy frame leaves the outer four */
    MIMOSM_WIFI_MAX_STREAMS = 4,
    MIMOSM_WIFI_MAX_LENGTH = 65535,
    MIMOSM_WIFI_MAX_MPDUS = MIMOSM_WIFI_MAX_LENGTH / 12 + 1,
};

typedef struct {
    int legacy_rate; /* 6, 9, 12, 18, 24, 36, 48 or 54 Mb/s; 0 is HT, which the rest is for */
    int mcs;         /* 0..31 */
    int stbc;        /* the streams that Alamouti's code puts on two antennas */
    bool short_guard;
    bool aggregate; /* the bytes are an A-MPDU */
    bool smoothing; /* the channel is smooth over the subcarriers, as it is without beamforming */
} mimosm_wifi_mode;

/* Why a frame cannot be decoded. */
typedef enum {
    MIMOSM_WIFI_NOT_SKIPPED,
    MIMOSM_WIFI_SKIP_VHT, /* 802.11ac */
    MIMOSM_WIFI_SKIP_40_MHZ,
    MIMOSM_WIFI_SKIP_LDPC,
    MIMOSM_WIFI_SKIP_EXTENSION, /* it sounds more streams than it sends */
    MIMOSM_WIFI_SKIP_MCS,       /* above 31 */
    MIMOSM_WIFI_SKIP_ANTENNAS,  /* it has more streams than the receiver has antennas */
} mimosm_wifi_skip;

typedef struct {
    mimosm_wifi_mode mode;
    size_t length; /* bytes */
    mimosm_wifi_skip skip;
} mimosm_wifi_header;

/* The first bit sent is the lowest. False if the checks fail, or the fields contradict the
 * standard. */
MIMOSM_API bool mimosm_wifi_read_legacy_signal(uint32_t bits, mimosm_wifi_header *header);
MIMOSM_API bool mimosm_wifi_read_ht_signal(uint64_t bits, mimosm_wifi_header *header);

/* These are for a valid mode. A frame may last 5.484 ms, which limits its bytes. */
MIMOSM_API double mimosm_wifi_rate_mbps(const mimosm_wifi_mode *mode);
MIMOSM_API int mimosm_wifi_streams(const mimosm_wifi_mode *mode);
MIMOSM_API size_t mimosm_wifi_samples(const mimosm_wifi_mode *mode, size_t length);
MIMOSM_API size_t mimosm_wifi_max_length(const mimosm_wifi_mode *mode);
MIMOSM_API size_t mimosm_wifi_max_mpdu(const mimosm_wifi_mode *mode);

typedef struct {
    const uint8_t *data;
    size_t size;
} mimosm_wifi_mpdu;

/* Adds an MPDU with its FCS to the `length` bytes that a frame has so far, and returns their new
 * length. That is 0, with nothing changed, if the MPDU is empty or the frame has no room for it. */
MIMOSM_API size_t mimosm_wifi_append(const mimosm_wifi_mode *mode, uint8_t *bytes, size_t length,
                                     mimosm_wifi_mpdu mpdu);

/* Lists the MPDUs with a good FCS, at most length/12 + 1, and returns their number. `bad` counts
 * the others, and once each stretch of an A-MPDU that has lost its delimiters. */
MIMOSM_API size_t mimosm_wifi_split(const uint8_t *bytes, size_t length, bool aggregate,
                                    mimosm_wifi_mpdu *good, size_t *bad);

MIMOSM_END_C
