/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the resource-block receivers are compared with. Cheng 2016, section 5.1. */
#pragma once

#include <gnuradio/mimosm/core/irc.h>

MIMOSM_BEGIN_C

/* The SINR of IRC for the channel h, designed against `assumed` while the interference comes
 * through `actual`. Each has n_rx entries, and includes its sender's amplitude. */
MIMOSM_API bool mimosm_irc_sinr(int n_rx, const mimosm_complex_double *h,
                                const mimosm_complex_double *assumed,
                                const mimosm_complex_double *actual, double noise_var, double *sinr,
                                mimosm_error *error);

/* One resource block, for a genie that tells what both cells sent on some of its elements. */
typedef struct {
    int n_rx;                 /* 1..16 */
    int n_tx, neighbour_n_tx; /* 1..4 */
    double noise_var, interferer_var;
    size_t n_known, n_wanted, n_interfering;  /* the last two are 1..1024 */
    const mimosm_complex_double *known_rx;    /* [n_rx][n_known] */
    const mimosm_complex_double *known_tx;    /* [n_tx + neighbour_n_tx][n_known] */
    const mimosm_complex_double *wanted;      /* the precoded points, [n_wanted][n_tx] */
    const mimosm_complex_double *interfering; /* [n_interfering][neighbour_n_tx] */
} mimosm_genie_block;

/* The most likely wanted point for each of `count` other elements, rx[n_rx][count], in Rayleigh
 * fading. */
MIMOSM_API bool mimosm_irc_genie(const mimosm_genie_block *block, const mimosm_complex *rx,
                                 size_t count, uint16_t *labels, mimosm_error *error);

MIMOSM_END_C
