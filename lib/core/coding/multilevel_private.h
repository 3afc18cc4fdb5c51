/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/csi_input.h"
#include "base/dispatch.h"
#include "detection/bit_output.h"
#include "detection/search.h"

#include <gnuradio/mimosm/core/ldpc.h>
#include <gnuradio/mimosm/core/multilevel.h>

/* Codeword i of a block has bit places[i] of each level's code, and its label is then scrambled. */
struct mimosm_multilevel_code {
    mimosm_pool pool;
    mimosm_multilevel_values values;
    size_t levels, codewords;
    mimosm_ldpc_code *codes[MIMOSM_MAX_TABLE_BITS]; /* NULL for a level without data */
    uint32_t *places, *scrambling;                  /* padded to whole vectors */
};

/* The receiver keeps the part of each codeword's label tree that a stage of this many levels can
 * reach. A longer label lists its metrics again for each stage. */
enum { MIMOSM_STAGE_LEVELS = 8 };

/* One block of a call. */
typedef struct {
    const mimosm_complex *const *rx;
    const mimosm_complex *csi;
    const float *variances;
    size_t first_use;
    uint32_t *nodes; /* of each codeword in the stage's tree; the root is 1 */
    uint32_t *roots; /* of each codeword's stage, in its whole tree */
    /* Lanes, [batch][node]: the likelihoods of the two children, each as the top half of a float.
     */
    void *branches;
} mimosm_multilevel_block;

/* Fills the branches of the stage that begins at `level`. */
typedef void mimosm_grow_stage_fn(const mimosm_multilevel_receiver *receiver,
                                  const mimosm_multilevel_block *block, size_t level);
/* The soft bits of a level, in the order of its code. */
typedef void mimosm_weigh_level_fn(const mimosm_multilevel_receiver *receiver,
                                   const mimosm_multilevel_block *block, size_t level, float *soft);
DECLARE_KERNEL(mimosm_grow_stage_fn, mimosm_grow_stage);
DECLARE_KERNEL(mimosm_weigh_level_fn, mimosm_weigh_level);

struct mimosm_multilevel_receiver {
    mimosm_pool pool;
    mimosm_grow_stage_fn *grow;
    mimosm_weigh_level_fn *weigh;
    const mimosm_multilevel_code *code;
    size_t n_rx;
    size_t stage_nodes; /* kept for each codeword */
    float noise_var;
    mimosm_csi_input csi;
    mimosm_search search;
    mimosm_bit_output out; /* says what silence is */
    mimosm_ldpc_decoder *decoders[MIMOSM_MAX_TABLE_BITS];
    mimosm_ldpc_encoder *encoders[MIMOSM_MAX_TABLE_BITS];

    size_t most_blocks; /* that decode side by side */
    mimosm_multilevel_block *blocks;
    float *soft;                                    /* [block][codeword], of one level */
    uint8_t *decoded, *coded, *ok;                  /* the same */
    void *channels, *variances, *statistics, *tree; /* lanes */
};
