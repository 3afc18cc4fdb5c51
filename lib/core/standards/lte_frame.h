/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The timing of LTE's downlink at 1.92 MS/s, and single symbols between samples and tones. */
#pragma once

#include "base/samples.h"
#include "channel/frequency_shift_private.h"

#include <gnuradio/mimosm/core/lte_mib_receiver.h>
#include <gnuradio/mimosm/core/ofdm.h>

#include <complex.h>

enum {
    LTE_FFT = 128,
    LTE_PREFIX = 9, /* a slot's first symbol has one more */
    LTE_TONES = MIMOSM_LTE_TONES,
    LTE_SLOT_SYMBOLS = 7,
    LTE_SYMBOLS = 2 * LTE_SLOT_SYMBOLS,
    LTE_ELEMENTS = LTE_SYMBOLS * LTE_TONES,
    LTE_SLOT = 960,
    LTE_SUBFRAME = 2 * LTE_SLOT,
    LTE_HALF_FRAME = 5 * LTE_SUBFRAME,
    LTE_FRAME = 2 * LTE_HALF_FRAME,
    LTE_MAX_PORTS = 4,
    LTE_MAX_RX = MIMOSM_LTE_MAX_ANTENNAS,
};

/* Where a cell lies in time and frequency. */
typedef struct {
    int cell;
    bool tdd;
    double start;  /* of a frame, in samples */
    double clock;  /* a frame lasts LTE_FRAME·(1 + clock) samples */
    double offset; /* cycles per sample */
} lte_sync;

/* Samples from the start of a frame to the end of a symbol's prefix. */
static inline int lte_symbol_start(int symbol)
{
    return symbol / LTE_SLOT_SYMBOLS * LTE_SLOT + LTE_PREFIX + 1 +
           symbol % LTE_SLOT_SYMBOLS * (LTE_FFT + LTE_PREFIX);
}

static inline double lte_period(const lte_sync *sync) { return LTE_FRAME * (1 + sync->clock); }

static inline float lte_power(mimosm_complex x)
{
    return crealf(x) * crealf(x) + cimagf(x) * cimagf(x);
}

/* Rows of samples or elements, one for each antenna. */
typedef struct {
    mimosm_complex *at[LTE_MAX_RX];
} lte_rows;

static inline const mimosm_complex *const *lte_read(const lte_rows *rows)
{
    return (const mimosm_complex *const *)rows->at;
}

/* What the search and all cells share. */
typedef struct {
    size_t n_rx;
    mimosm_isa_id isa;
    mimosm_ofdm *demodulator, *modulator;
    mimosm_rotate_fn *rotate;
    mimosm_condition_fn *condition;
    mimosm_sum_fn *sum;
} lte_front;

/* After a failure too, it must be freed. */
bool mimosm_lte_front_init(lte_front *front, size_t n_rx, mimosm_error *error);
void mimosm_lte_front_free(const lte_front *front);

/* The tones of the symbol whose prefix ends at `place`, which has a fraction. A path there has no
 * delay, and the oscillator's phase is 0 at samples[0]. */
void mimosm_lte_demodulate(const lte_front *front, const mimosm_complex *samples, double place,
                           double offset, mimosm_complex *tones);
/* Takes that symbol out of the samples, with its prefix. */
void mimosm_lte_subtract(const lte_front *front, mimosm_complex *samples, double place,
                         double offset, const mimosm_complex *tones);

/* The value that this share of up to 256 values lies below. */
float mimosm_lte_quantile(const float *values, size_t count, double share);

/* Cuts a spectrum into up to 256 bands of `bins` each, and writes their energies. Returns the upper
 * quartile of those in the central blocks, which is neither a spur nor a fade. */
float mimosm_lte_usual_power(const lte_front *front, const mimosm_complex *spectrum, size_t bands,
                             size_t bins, float *powers);
