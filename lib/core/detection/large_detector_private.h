/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The problem is real: stream s has the coordinates 2s and 2s + 1. It is decided level by level,
 * from the last stream to the first. A level is one axis of a rectangular QAM, or else a whole
 * symbol. */
#pragma once

#include "base/csi_input.h"
#include "base/dispatch.h"
#include "detection/bit_output.h"

#include <gnuradio/mimosm/core/large_detector.h>

enum {
    MIMOSM_MAX_COORDINATES = 2 * MIMOSM_MAX_STREAMS,
    MIMOSM_MAX_STREAM_BITS = MIMOSM_MAX_STREAMS * MIMOSM_MAX_SET_BITS,
    MIMOSM_SORTED_BLOCK = 16,
};

typedef struct {
    unsigned first, coordinates; /* those that it decides: one or two */
    unsigned bits, size;
    float *values[2];     /* of each coordinate, by choice; padded to a whole vector */
    float peak;           /* the largest energy of a choice */
    unsigned first_bit;   /* among the bits of all levels, in their order */
    unsigned first_cost;  /* among the choices of all levels */
    unsigned word, shift; /* of its choice in a packed path */
} mimosm_level;

typedef struct {
    const mimosm_point_set *set;
    unsigned first_bit; /* of its levels, which follow each other */
    float power;
} mimosm_stream;

typedef void mimosm_large_fn(mimosm_large_detector *detector, const mimosm_complex *const *rx,
                             const mimosm_complex *csi, const float *priors, void *output,
                             size_t vectors);
DECLARE_KERNEL(mimosm_large_fn, mimosm_detect_large);

struct mimosm_large_detector {
    mimosm_pool pool;
    mimosm_large_fn *detect;
    mimosm_large_detector_config config;
    size_t n_tx, n_rx, bits, n_levels, n_costs, words;
    mimosm_stream streams[MIMOSM_MAX_STREAMS];
    mimosm_level levels[MIMOSM_MAX_COORDINATES];
    uint16_t places[MIMOSM_MAX_STREAM_BITS]; /* of the levels' bits, in the output */
    mimosm_csi_input csi;
    mimosm_bit_output out;
    float noise_var, no_rival;
    uint64_t truncated;

    size_t group; /* candidates that K-best sorts at a time: a power of two, of whole blocks */

    float *lane_costs, *lane_open; /* one lane's, for the sphere decoder */
    /* Lanes. */
    void *channel, *gram, *work, *couplings, *costs, *candidates, *keys, *metrics, *paths;
};
