/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reception with one reference symbol per antenna: the clustering receiver of Karim 2019 (CB-DFB,
 * and CB-GDFB for pairs of antennas), and joint refinements of it.
 *
 * A frame is symbol 1 from each transmit antenna in turn, and then `block` codewords, over a
 * constant channel. Neither the noise nor the input's scale need be known. */
#pragma once

#include <gnuradio/mimosm/core/codebook.h>

MIMOSM_BEGIN_C

enum { MIMOSM_MAX_EM_BITS = 12 };

typedef enum {
    /* The published algorithm, for SSK, SM and pairs with PSK. It cannot tell two columns apart
     * whose entries differ only by the PSK's phases, as those of [1 1; 1 −1] do. */
    MIMOSM_CBDFB_CLUSTER,
    /* Alternates ML decisions with a least-squares fit to them and the references. */
    MIMOSM_CBDFB_HARD,
    /* The same with each codeword's probability (EM). Above MIMOSM_MAX_EM_BITS it is HARD. */
    MIMOSM_CBDFB_SOFT,
} mimosm_cbdfb_mode;

typedef struct {
    const mimosm_codebook *codebook; /* of one slot */
    int n_rx;                        /* 1..64 */
    int block;                       /* 2·n_tx..65536 */
    int passes;                      /* 0..100; 0 detects with the references alone */
    mimosm_cbdfb_mode mode;
    bool track_phase; /* also fit a phase that grows linearly over the frame; not for CLUSTER */
    bool soft;        /* max-log ln P(1)/P(0), by the estimated noise */
    double llr_scale; /* soft bits are multiplied by this */
    double llr_clip;  /* then limited to ± this; INFINITY allowed */
} mimosm_cbdfb_config;

/* A frame with NaN or infinity gives zeros, and infinite noise. A silent one gives only zeros. */
typedef struct {
    void *bits;          /* bytes, or floats if soft */
    mimosm_complex *csi; /* H[rx][tx] at each frame's start; may be NULL */
    float *noise_var;    /* per frame; may be NULL */
} mimosm_cbdfb_output;

typedef struct mimosm_cbdfb mimosm_cbdfb;

MIMOSM_API mimosm_cbdfb *mimosm_cbdfb_create(const mimosm_cbdfb_config *config,
                                             mimosm_error *error);
MIMOSM_API void mimosm_cbdfb_process(mimosm_cbdfb *receiver, const mimosm_complex *const *rx,
                                     const mimosm_cbdfb_output *output, size_t frames);
MIMOSM_API void mimosm_cbdfb_destroy(mimosm_cbdfb *receiver);

MIMOSM_END_C
