/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tomlinson-Harashima precoding in time, for one link with a known impulse response h:
 * x[m] = MOD(a[m] − Σ_{i≥1} (h_i/h_0)·x[m−i]), and the receiver takes MOD(y/h_0). Only h_0 carries
 * the signal, so h should have its energy at the start. */
#pragma once

#include <gnuradio/mimosm/core/thp.h>

MIMOSM_BEGIN_C

typedef struct {
    const mimosm_complex_double *taps; /* the first is at least 1e-4 of the largest */
    size_t n_taps;                     /* 1..4096 */
    const char *modulation;            /* as in mimosm_thp_config */
    double noise_var;                  /* for soft bits */
    mimosm_decisions output;
} mimosm_thp_isi_config;

/* One object serves one end. */
typedef struct mimosm_thp_isi mimosm_thp_isi;

MIMOSM_API mimosm_thp_isi *mimosm_thp_isi_create(const mimosm_thp_isi_config *config,
                                                 mimosm_error *error);
/* Per symbol. */
MIMOSM_API int mimosm_thp_isi_bits(const mimosm_thp_isi *link);
MIMOSM_API void mimosm_thp_isi_encode(mimosm_thp_isi *link, const uint8_t *bits, mimosm_complex *tx,
                                      size_t symbols);
MIMOSM_API void mimosm_thp_isi_decode(mimosm_thp_isi *link, const mimosm_complex *rx, void *output,
                                      size_t symbols);
MIMOSM_API bool mimosm_thp_isi_set_noise_var(mimosm_thp_isi *link, double noise_var,
                                             mimosm_error *error);
MIMOSM_API void mimosm_thp_isi_reset(mimosm_thp_isi *link);
MIMOSM_API void mimosm_thp_isi_destroy(mimosm_thp_isi *link);

MIMOSM_END_C
