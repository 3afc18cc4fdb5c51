/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds bursts in a stream, and cuts them out: on time, without their frequency offset, and with a
 * power of 1 in their training. A steady DC offset is removed too, and so are up to four spurs on
 * each antenna.
 *
 * The training's repetition is measured on each antenna relative to that antenna's power, so no
 * gain matters. Each peak of that is then checked against the known training, at all frequency
 * offsets that the repetition cannot tell apart. The search goes on within a burst, so one that was
 * cut short hides no other. NaN and infinity count as 0. */
#pragma once

#include <gnuradio/mimosm/core/burst_format.h>

MIMOSM_BEGIN_C

typedef struct {
    const mimosm_burst_format *format;
    int n_rx;
    /* The least quality, 0.05..0.95. It is raised if noise alone would often reach it. */
    double threshold;
    double max_offset; /* cycles per sample, up to 0.25 */
} mimosm_burst_detector_config;

typedef struct {
    int64_t start;           /* the input sample at which the strongest path brings the burst */
    int64_t first;           /* the one that the output begins with */
    double frequency_offset; /* cycles per sample */
    double power;            /* of the input, per antenna, during the training */
    double quality;          /* the share of the training that fits, about SNR/(SNR + 1/repeats) */
} mimosm_burst;

/* What the input has been like, whether or not bursts were found in it. Powers are linear. */
typedef struct {
    uint64_t samples;
    double power[MIMOSM_MAX_ANTENNAS];
    double clipped[MIMOSM_MAX_ANTENNAS]; /* the share of samples with a part beyond ±0.99 */
    double repetition;                   /* the highest score, from 0 to about 1 */
    /* The others are for the training with that score, and NaN if no link matches there. */
    double burst_power[MIMOSM_MAX_ANTENNAS];
    double frequency_offset; /* cycles per sample, also beyond max_offset */
    /* In samples, of each link's strongest path after the earliest; NaN if it is not heard. */
    double delays[MIMOSM_MAX_ANTENNAS][MIMOSM_MAX_BURST_ANTENNAS];
    double skew; /* the largest of those */
} mimosm_link_status;

typedef struct mimosm_burst_detector mimosm_burst_detector;

MIMOSM_API mimosm_burst_detector *
mimosm_burst_detector_create(const mimosm_burst_detector_config *config, mimosm_error *error);
/* Before the first push: it also searches on whitened antennas, which rejects an interferer. The
 * bursts come out as they were, with the interferer. */
MIMOSM_API void mimosm_burst_detector_use_whitening(mimosm_burst_detector *detector);

/* Returns how many samples it has taken. That is fewer only while a burst waits to be pulled. */
MIMOSM_API size_t mimosm_burst_detector_push(mimosm_burst_detector *detector,
                                             const mimosm_complex *const *rx, size_t first,
                                             size_t samples);
/* Says that the stream has ended, so that a burst at its very end comes out. */
MIMOSM_API void mimosm_burst_detector_finish(mimosm_burst_detector *detector);
/* Writes the next burst's samples from `first` on. False if it needs more input. */
MIMOSM_API bool mimosm_burst_detector_pull(mimosm_burst_detector *detector,
                                           mimosm_complex *const *out, size_t first,
                                           mimosm_burst *burst);
/* Right after a pull: that burst is to come again with this length, up to the format's max_length,
 * unless the stream ends within it. The search then goes on where it was. */
MIMOSM_API bool mimosm_burst_detector_extend(mimosm_burst_detector *detector, size_t length);
/* No later burst begins before this input sample. */
MIMOSM_API int64_t mimosm_burst_detector_horizon(const mimosm_burst_detector *detector);
/* Since the last call. */
MIMOSM_API void mimosm_burst_detector_status(mimosm_burst_detector *detector,
                                             mimosm_link_status *status);

MIMOSM_API void mimosm_burst_detector_reset(mimosm_burst_detector *detector);
MIMOSM_API void mimosm_burst_detector_destroy(mimosm_burst_detector *detector);

MIMOSM_END_C
