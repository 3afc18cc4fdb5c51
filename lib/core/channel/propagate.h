/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The two objects that pass a signal through a channel, and their kernels. */
#pragma once

#include "channel/fader.h"

#include <gnuradio/mimosm/core/apply_channel.h>
#include <gnuradio/mimosm/core/kronecker_channel.h>

typedef void mimosm_apply_fn(mimosm_apply_channel *channel, const mimosm_complex *const *tx,
                             const mimosm_complex *csi, mimosm_complex *const *rx, size_t samples);
DECLARE_KERNEL(mimosm_apply_fn, mimosm_apply);

struct mimosm_apply_channel {
    mimosm_pool pool;
    mimosm_apply_fn *apply;
    size_t n_tx, n_rx;
    float noise_var;
    uint64_t seed;
    mimosm_csi_input csi;
    void *h; /* lanes: one matrix */
};

/* Runs samples `begin` to `end` of the arrays. Returns the end of the csi that it wrote. */
typedef mimosm_complex *mimosm_propagate_fn(mimosm_kronecker_channel *channel,
                                            const mimosm_complex *const *tx,
                                            mimosm_complex *const *rx, mimosm_complex *csi,
                                            size_t begin, size_t end);
DECLARE_KERNEL(mimosm_propagate_fn, mimosm_propagate);

struct mimosm_kronecker_channel {
    mimosm_pool pool;
    mimosm_propagate_fn *propagate;
    mimosm_fader fader;
    float noise_var;
    uint64_t seed;       /* of the noise */
    uint64_t clock;      /* samples so far */
    uint64_t shared;     /* the item in all lanes, if one */
    double next_doppler; /* waits for a new hold; or −1 */

    size_t memory;   /* past samples that paths need */
    size_t capacity; /* floats in one delay line */
    size_t cursor;   /* where the next sample goes */
    float *lines;    /* [tx][Re, Im][capacity] */
};
