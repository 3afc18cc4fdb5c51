/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/csi_input.h"
#include "base/dispatch.h"
#include "detection/bit_output.h"
#include "detection/search.h"

#include <gnuradio/mimosm/core/detector.h>

typedef void mimosm_detect_fn(mimosm_detector *detector, const mimosm_complex *const *rx,
                              const mimosm_complex *csi, const mimosm_detector_output *output,
                              size_t codewords);
DECLARE_KERNEL(mimosm_detect_fn, mimosm_detect_ml);
DECLARE_KERNEL(mimosm_detect_fn, mimosm_detect_linear);

struct mimosm_detector {
    mimosm_pool pool;
    mimosm_detect_fn *detect;
    mimosm_detector_config config;
    size_t n_tx, n_rx, slots, bits;
    mimosm_csi_input csi;
    float noise_var;
    mimosm_bit_output out;
    bool takes_priors;
    const float *priors; /* of this call, or NULL */

    mimosm_search search;
    const mimosm_slicer *streams[MIMOSM_MAX_ANTENNAS]; /* or, without search, each antenna's set */
    bool square_qam;                                   /* all of those are */
    bool two_16qam; /* exact soft bits of those, which have a kernel of their own */
    float loading[MIMOSM_MAX_ANTENNAS]; /* noise over antenna power, for MMSE */

    void *channels;   /* lanes: a matrix per slot */
    void *factors;    /* lanes: per slot, for ZF and MMSE */
    void *statistics; /* lanes: for the search */
    void *margins;    /* lanes: one per bit, and then any priors */
};

/* Complex lanes per slot in `factors`: a triangle in a square, and three rows. */
static inline size_t mimosm_factors_size(size_t n_tx) { return n_tx * (n_tx + 3); }
