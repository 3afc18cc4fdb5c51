/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The parts of the decoder.
 *
 * A batch is 1, 2, 4, … code blocks side by side: bit t of block b is byte t·blocks + b of its
 * column. Rotating each block by s is then rotating the column by s·blocks, so the batch decodes
 * like one block of a larger lifting size. Bytes are ln P(0)/P(1), in steps of 1/4. */
#pragma once

#include "base/dispatch.h"
#include "coding/ldpc_private.h"

enum {
    LDPC_STEPS = 4,  /* per unit of a soft bit */
    LDPC_OFFSET = 2, /* of the min-sum rule, in steps */
    /* Inputs and messages stay far below the totals' limit. Otherwise a saturated total, less its
     * message, could change its sign, and the decoder would fail at a high SNR. */
    LDPC_LIMIT = 31,
    LDPC_SOFT_LIMIT = 128, /* of a float that enters a sum */
    LDPC_COPIES = 3,       /* of a column's totals */
};

/* The order of work for one batch size and one set of rows.
 *
 * An edge reads its column's totals rotated, and writes them aligned, in the order of its own
 * checks, to another copy of that column. The next edge of the column reads them from there. Each
 * copy ends with its first vector once more, so that no read has to wrap round. */
typedef struct {
    size_t blocks;
    uint64_t row_mask;
    size_t length, vectors; /* of a column, in bytes and in vectors */
    size_t stride;          /* of a copy */
    size_t width;           /* the positions in use, padded to whole vectors */
    size_t n_rows, message_bytes;
    struct ldpc_layer {
        size_t degree;     /* without its own parity column */
        size_t own_column; /* 0 in a core row */
        size_t first_edge;
    } layers[LDPC_MAX_ROWS];
    uint32_t *reads;                 /* [row][vector][edge]: offsets into the totals */
    uint32_t writes[LDPC_MAX_EDGES]; /* the copy that each edge fills */
    /* Between iterations, a column is in the copy and the rotation of its last edge. */
    struct ldpc_home {
        uint32_t offset, rotation;
    } homes[LDPC_MAX_CORE_COLUMNS], check_reads[LDPC_MAX_EDGES];
} ldpc_schedule;

/* One batch on its way through the decoder. A mask has bit b for block b. */
typedef struct {
    const mimosm_ldpc_code *code;
    ldpc_schedule schedule;
    int iterations;
    bool early_stop;
    int8_t *rows, *spare;      /* [block][width] on the way in and out, and room to transpose it */
    int8_t *channel;           /* the input, side by side */
    int8_t *totals, *messages; /* messages[row][vector][edge], with the own column's last */
    int8_t *final_totals;      /* of each block, from the iteration at which it stopped */
    /* The same for the messages, and their sum for each bit. NULL if nobody needs them. */
    int8_t *final_messages, *message_sums;
    bool resumes; /* those two hold the state to begin with */

    uint64_t passed, undecided;
    uint8_t iterations_run[MIMOSM_LANE_BYTES];
} ldpc_batch;

/* Decodes the first `count` blocks of `rows`, which it overwrites. */
typedef void ldpc_iterate_fn(ldpc_batch *batch, size_t count);
/* Then these give [block][width]: the bits for a width of their own, or the message sums. */
typedef const uint8_t *ldpc_decide_fn(ldpc_batch *batch, size_t width);
typedef const int8_t *ldpc_message_sums_fn(ldpc_batch *batch);
DECLARE_KERNEL(ldpc_iterate_fn, mimosm_ldpc_iterate);
DECLARE_KERNEL(ldpc_decide_fn, mimosm_ldpc_decide);
DECLARE_KERNEL(ldpc_message_sums_fn, mimosm_ldpc_message_sums);

/* One transmission of one code block, with room for its interleaver. */
typedef struct {
    const mimosm_ldpc_code *code;
    int rv;
    size_t e;
    float *selected; /* e floats, and a vector to spare */
    void *columns;   /* qm vectors */
} ldpc_transmission;

/* Adds the soft bits to their positions in `sums`. */
typedef void ldpc_combine_fn(const ldpc_transmission *t, const float *soft, float *sums);
/* The first `count` sums as bytes, padded with zeros to whole vectors. */
typedef void ldpc_quantise_fn(const float *sums, size_t count, int8_t *bytes);
/* Reads sums and message sums back through the same positions. Either output may be NULL. */
typedef void ldpc_soft_output_fn(const ldpc_transmission *t, const float *soft, const float *sums,
                                 const int8_t *message_sums, float *extrinsic, float *totals);
DECLARE_KERNEL(ldpc_combine_fn, mimosm_ldpc_combine);
DECLARE_KERNEL(ldpc_quantise_fn, mimosm_ldpc_quantise);
DECLARE_KERNEL(ldpc_soft_output_fn, mimosm_ldpc_soft_output);
DECLARE_KERNEL(ldpc_crc_fn, mimosm_ldpc_crc);
