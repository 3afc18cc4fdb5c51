/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What real radios do to a signal, in this order: sampling clock and skew, lost samples, the
 * oscillator, gain, IQ imbalance, DC and clipping. All zeros, but for the antennas, is a delay of
 * MIMOSM_IMPAIRMENT_DELAY samples. The interpolation errs by under −50 dB within ±0.42 of the
 * sample rate. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

MIMOSM_BEGIN_C

enum { MIMOSM_IMPAIRMENT_DELAY = 16, MIMOSM_MAX_SKEW = 4096 };

/* Each array has one value per antenna, and NULL is zeros. */
typedef struct {
    int antennas;
    const double *frequency_offsets; /* cycles per sample */
    double clock_ppm;   /* by which the transmitter's clock is faster, within ±10,000 */
    double phase_noise; /* the rms step of a random walk, in radians per sample */
    bool independent;   /* each antenna has its own walk */
    const double *gains_db, *phases; /* the latter in degrees */
    const double *skews;             /* samples of delay, from 0 */
    int64_t phase_hold;          /* each antenna takes a random phase after so many input samples */
    double iq_gain_db, iq_phase; /* of Q against I, the latter in degrees */
    mimosm_complex_double dc;
    double clip; /* the largest Re and Im; 0 is none */
    int64_t drop_period,
        drop_length; /* so many samples are lost after every period that is put out */
    uint64_t seed;
} mimosm_impairments_config;

typedef struct mimosm_impairments mimosm_impairments;

MIMOSM_API mimosm_impairments *mimosm_impairments_create(const mimosm_impairments_config *config,
                                                         mimosm_error *error);

/* Each returns how many samples it has moved, from `first` on. */
MIMOSM_API size_t mimosm_impairments_push(mimosm_impairments *impairments,
                                          const mimosm_complex *const *in, size_t first,
                                          size_t samples);
MIMOSM_API size_t mimosm_impairments_pull(mimosm_impairments *impairments,
                                          mimosm_complex *const *out, size_t first, size_t samples);

/* The output sample that an input sample comes to, without skew; for a lost one, the next. */
MIMOSM_API uint64_t mimosm_impairments_place(const mimosm_impairments *impairments, uint64_t input);

/* For all antennas. The phase does not jump. */
MIMOSM_API bool mimosm_impairments_set_frequency_offset(mimosm_impairments *impairments,
                                                        double offset, mimosm_error *error);
MIMOSM_API void mimosm_impairments_reset(mimosm_impairments *impairments);
/* The same, with the random values of another seed. */
MIMOSM_API void mimosm_impairments_reseed(mimosm_impairments *impairments, uint64_t seed);
MIMOSM_API void mimosm_impairments_destroy(mimosm_impairments *impairments);

MIMOSM_END_C
