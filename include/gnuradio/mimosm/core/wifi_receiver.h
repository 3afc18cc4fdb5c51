/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds and decodes the frames of 802.11a, g and n in a stream of 20 MS/s.
 *
 * Each frame stands alone, with its own gain, DC, frequency offset, clock and noise. The search
 * goes on within a frame that had a bad FCS, so one that was cut short hides no other. NaN and
 * infinity count as 0. */
#pragma once

#include <gnuradio/mimosm/core/wifi_format.h>

MIMOSM_BEGIN_C

enum { MIMOSM_WIFI_MAX_ANTENNAS = 16 };

typedef enum {
    MIMOSM_WIFI_AUTO, /* ML where that is cheap, as for two streams, and otherwise K-best */
    MIMOSM_WIFI_MMSE,
    MIMOSM_WIFI_ML, /* above 12 bits per subcarrier by the sphere decoder, which has a limit */
    MIMOSM_WIFI_KBEST,
} mimosm_wifi_detector;

typedef struct {
    int n_rx; /* 1..16 */
    mimosm_wifi_detector detector;
    bool whiten; /* rejects interference by its covariance in the training; needs two antennas */
    int k;       /* the survivors of K-best, 1..1024 */
} mimosm_wifi_receiver_config;

/* The arrays belong to the receiver, and last until its next call. */
typedef struct {
    int64_t start; /* the input sample at which the strongest path brings the frame */
    mimosm_wifi_header header;
    double snr_db;                 /* in the legacy training, the antennas' mean */
    double frequency_offset;       /* Hz */
    double clock_ppm;              /* how much faster the transmitter's clock runs */
    size_t good, bad;              /* MPDUs */
    const mimosm_wifi_mpdu *mpdus; /* the good ones */
    /* [subcarrier][n_rx][n_tx], at the input's scale, with the transmitter's cyclic shifts and with
     * delays from `start`. It is the legacy training's, with n_tx = 1, unless the frame is HT at
     * 20 MHz with an MCS up to 31. */
    const mimosm_complex *channel;
    int n_tx;
} mimosm_wifi_frame;

typedef struct {
    uint64_t frames;      /* with valid signal fields */
    uint64_t skipped;     /* of those */
    uint64_t bad_headers; /* training without valid signal fields */
    uint64_t good, bad;   /* MPDUs */
} mimosm_wifi_counts;

typedef struct mimosm_wifi_receiver mimosm_wifi_receiver;

MIMOSM_API mimosm_wifi_receiver *
mimosm_wifi_receiver_create(const mimosm_wifi_receiver_config *config, mimosm_error *error);

/* Returns how many samples it has taken, from `first` on. After that, pull until there is no frame.
 */
MIMOSM_API size_t mimosm_wifi_receiver_push(mimosm_wifi_receiver *receiver,
                                            const mimosm_complex *const *rx, size_t first,
                                            size_t samples);
/* Says that the stream has ended, so that the frames at its very end come out. */
MIMOSM_API void mimosm_wifi_receiver_finish(mimosm_wifi_receiver *receiver);
/* False if it needs more input. */
MIMOSM_API bool mimosm_wifi_receiver_pull(mimosm_wifi_receiver *receiver, mimosm_wifi_frame *frame);
/* No later frame starts before this input sample. */
MIMOSM_API int64_t mimosm_wifi_receiver_horizon(const mimosm_wifi_receiver *receiver);
MIMOSM_API mimosm_wifi_counts mimosm_wifi_receiver_counts(const mimosm_wifi_receiver *receiver);

/* Both begin a new stream. Only `reset` clears the counts. */
MIMOSM_API void mimosm_wifi_receiver_restart(mimosm_wifi_receiver *receiver);
MIMOSM_API void mimosm_wifi_receiver_reset(mimosm_wifi_receiver *receiver);
MIMOSM_API void mimosm_wifi_receiver_destroy(mimosm_wifi_receiver *receiver);

MIMOSM_END_C
