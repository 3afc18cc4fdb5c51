/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reduces many antennas to the few inputs of a receiver, u = Wᴴy, with one W for each frame. It is
 * for flat channels. Cheng 2016, section 5.3.
 *
 * Σ is the covariance of the pilots' residuals plus noise_var, and H the mean csi on the pilots. W
 * has orthonormal columns. Without words it spans Σ⁻¹H, which loses nothing. With them it is the
 * word with the highest SINR. A frame that is not finite on its pilots gives zeros. */
#pragma once

#include <gnuradio/mimosm/core/irc.h>

MIMOSM_BEGIN_C

typedef struct {
    const mimosm_pilot_grid *grid;
    int n_rx;    /* 2..16 */
    int outputs; /* from the grid's n_tx to n_rx */
    double noise_var;
    const mimosm_complex_double
        *words;     /* [n_words][n_rx][outputs], each of full rank; may be NULL */
    size_t n_words; /* up to 4096 */
} mimosm_irc_preprocessor_config;

typedef struct mimosm_irc_preprocessor mimosm_irc_preprocessor;

MIMOSM_API mimosm_irc_preprocessor *
mimosm_irc_preprocessor_create(const mimosm_irc_preprocessor_config *config, mimosm_error *error);
/* The inputs and the first two outputs cover every element. `reduced_csi` may be NULL, and so may
 * `indices`, which gets each frame's word, or −1. */
MIMOSM_API void
mimosm_irc_preprocessor_process(mimosm_irc_preprocessor *stage, const mimosm_complex *const *rx,
                                const mimosm_complex *csi, mimosm_complex *const *reduced,
                                mimosm_complex *reduced_csi, float *indices, size_t frames);
MIMOSM_API bool mimosm_irc_preprocessor_set_noise_var(mimosm_irc_preprocessor *stage,
                                                      double noise_var, mimosm_error *error);
MIMOSM_API void mimosm_irc_preprocessor_destroy(mimosm_irc_preprocessor *stage);

/* Spreads 2..256 subspaces apart, from a seeded start, and writes their orthonormal bases
 * [size][rows][columns]. `distance` gets the least of columns − ‖WᵢᴴWⱼ‖², the squared chordal
 * distance. */
MIMOSM_API bool mimosm_pack_subspaces(int rows, int columns, int size, uint64_t seed,
                                      mimosm_complex_double *words, double *distance,
                                      mimosm_error *error);

MIMOSM_END_C
