/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/csi_input.h"
#include "coding/soft_symbols.h"
#include "estimation/data_aided.h"

#include <gnuradio/mimosm/core/iterative_receiver.h>
#include <gnuradio/mimosm/core/large_detector.h>

struct mimosm_iterative_receiver {
    mimosm_pool pool;
    mimosm_iterative_config config;
    mimosm_iterative_unit unit;
    size_t n_rx, links, k;
    size_t data_uses, codewords, label_bits; /* of a unit */
    size_t most_units;                       /* that decode side by side */
    uint32_t *sources; /* with per_stream, each label bit's place among a unit's coded bits */
    float noise_var;
    mimosm_csi_input csi;

    mimosm_detector *first_ml, *ml; /* without priors, which is faster, and with them */
    mimosm_large_detector *large;   /* or else */
    mimosm_ldpc_decoder *decoder;
    mimosm_soft_symbols symbols; /* these two with a grid */
    mimosm_data_aided estimator;

    /* What the detector sees: the data alone, scaled so that its noise is noise_var. */
    mimosm_complex *samples;          /* [unit][n_rx][data use] */
    mimosm_complex *matrices;         /* [unit][data use][n_rx][n_tx] */
    float *soft, *extrinsic, *totals; /* [unit][coded bit] */
    float *labelled[2];               /* one unit's, in the order of the labels */
    uint8_t *bits, *ok, *finished;    /* by block: of the last pass, and of any so far */
};
