/* SPDX-License-Identifier: GPL-3.0-or-later */
/* OFDM with a cyclic prefix, for several antennas. The transform is unitary, so an element keeps
 * its energy, and white noise its variance.
 *
 * `create` and `destroy` use FFTW's planner, which this library makes thread-safe as it loads. */
#pragma once

#include <gnuradio/mimosm/core/pilot_grid.h>

MIMOSM_BEGIN_C

typedef enum {
    MIMOSM_OFDM_MODULATE,
    MIMOSM_OFDM_DEMODULATE,
} mimosm_ofdm_direction;

typedef struct {
    mimosm_ofdm_direction direction;
    int antennas;           /* 1..64 */
    int fft_size;           /* 1..65536 */
    const int *prefixes;    /* samples, 0..fft_size, for each symbol of a cycle */
    size_t n_prefixes;      /* 1..1024 */
    const int *subcarriers; /* the FFT bin of each element, which may be negative */
    size_t n_subcarriers;   /* 0 is all, from −fft_size/2 up */
    double delay;           /* samples; the demodulator removes this delay's phase ramp */
} mimosm_ofdm_config;

typedef struct mimosm_ofdm mimosm_ofdm;

MIMOSM_API mimosm_ofdm *mimosm_ofdm_create(const mimosm_ofdm_config *config, mimosm_error *error);

/* The elements and the samples of one cycle of prefixes. */
MIMOSM_API size_t mimosm_ofdm_elements(const mimosm_ofdm *ofdm);
MIMOSM_API size_t mimosm_ofdm_samples(const mimosm_ofdm *ofdm);

/* Elements to samples, or samples to elements. */
MIMOSM_API void mimosm_ofdm_process(mimosm_ofdm *ofdm, const mimosm_complex *const *in,
                                    mimosm_complex *const *out, size_t cycles);
MIMOSM_API void mimosm_ofdm_destroy(mimosm_ofdm *ofdm);

MIMOSM_END_C
