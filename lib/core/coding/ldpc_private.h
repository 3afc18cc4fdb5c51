/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the encoder and the decoder know of a code. A position counts bits of the whole codeword:
 * the information columns with their fillers, then the parity columns. */
#pragma once

#include "base/pool.h"

#include <gnuradio/mimosm/core/ldpc.h>

enum {
    LDPC_SETS = 8,
    LDPC_MAX_Z = 384,
    LDPC_MAX_ROWS = 46,
    LDPC_MAX_EDGES = 316,
    LDPC_MAX_DEGREE = 19,
    LDPC_VERSIONS = 4,
    LDPC_UNSENT_COLUMNS = 2,
    /* Each later row has a parity column of its own, with a shift of 0, that no other row has. */
    LDPC_CORE_ROWS = 4,
    LDPC_MAX_CORE_COLUMNS = 26,
    LDPC_BLOCK_CRC_BITS = 24,
};

typedef struct {
    uint8_t row, column;
    uint16_t values[LDPC_SETS];
} ldpc_entry;

typedef struct {
    size_t rows, information_columns, max_k;
    size_t version_columns[LDPC_VERSIONS]; /* where each starts in an unlimited ring */
    const ldpc_entry *entries;
    size_t n_entries;
} ldpc_graph;

extern const ldpc_graph mimosm_ldpc_graphs[2];

/* Check t of its row includes bit (t + shift) mod z of the column. */
typedef struct {
    uint16_t column, shift;
} ldpc_edge;

/* The register is reflected: its bit 0 is the highest power, and is sent first. */
typedef struct {
    size_t bits;
    uint32_t polynomial;
    uint32_t steps[8][256]; /* [i][x]: the register x after 8·(8 − i) zeros */
} ldpc_crc;

struct mimosm_ldpc_code {
    mimosm_pool pool;
    mimosm_ldpc_values values;
    size_t z, rows, information_columns, core_columns;
    /* The edges to core columns, row by row. The columns that a short block on graph 2 leaves to
     * fillers have none. */
    ldpc_edge edges[LDPC_MAX_EDGES];
    size_t first_edge[LDPC_MAX_ROWS + 1];
    size_t fillers_start, fillers_end, ring_start, ring_end;
    size_t version_start[LDPC_VERSIONS];
    uint64_t version_rows[LDPC_VERSIONS]; /* bit r: the version needs row r */
    size_t short_blocks, short_e, long_e; /* the first code blocks may send one group less */
    size_t part_bits;                     /* a code block's share of the payload and its CRC */
    ldpc_crc *payload_crc, *block_crc;    /* NULL where there is none */
};

static inline size_t ldpc_min(size_t a, size_t b) { return a < b ? a : b; }

/* Rounds up to whole vectors of any instruction set. */
static inline size_t ldpc_padded(size_t bytes)
{
    return (bytes + MIMOSM_LANE_BYTES - 1) / MIMOSM_LANE_BYTES * MIMOSM_LANE_BYTES;
}

static inline size_t ldpc_power_of_two(size_t least)
{
    size_t power = 1;
    while (power < least)
        power *= 2;
    return power;
}

/* Moves `position` to the next bit of the ring. Returns how many follow it in one run. */
static inline size_t ldpc_next_run(const mimosm_ldpc_code *code, size_t *position, size_t most)
{
    if (*position >= code->ring_end)
        *position = code->ring_start;
    if (*position >= code->fillers_start && *position < code->fillers_end)
        *position = code->fillers_end;
    const size_t end = *position < code->fillers_start ? code->fillers_start : code->ring_end;
    return ldpc_min(end - *position, most);
}

/* Where a code block lies in the streams. */
typedef struct {
    size_t payload;       /* the number of its payload */
    size_t first_bit;     /* in the stream of payloads */
    size_t n_bits;        /* of the payload, so without CRCs */
    size_t first_sent, e; /* within one transmission */
    bool first, last;     /* of its payload */
} ldpc_segment;

static inline ldpc_segment ldpc_segment_of(const mimosm_ldpc_code *code, size_t block)
{
    const size_t blocks = (size_t)code->values.code_blocks, k = (size_t)code->values.config.k;
    const size_t payload = blocks > 1 ? block / blocks : block, r = block - payload * blocks;
    const size_t shorter = ldpc_min(r, code->short_blocks), before = r * code->part_bits;
    return (ldpc_segment){
        .payload = payload,
        .first_bit = payload * k + before,
        .n_bits = ldpc_min(code->part_bits, k - before),
        .first_sent = shorter * code->short_e + (r - shorter) * code->long_e,
        .e = r < code->short_blocks ? code->short_e : code->long_e,
        .first = r == 0,
        .last = r + 1 == blocks,
    };
}

static inline uint32_t ldpc_crc_step(const ldpc_crc *crc, uint32_t state)
{
    return state >> 1 ^ (state & 1 ? crc->polynomial : 0);
}

/* The register after `count` more bits, which are the lowest bits of bytes. */
typedef uint32_t ldpc_crc_fn(const ldpc_crc *crc, uint32_t state, const uint8_t *bits,
                             size_t count);
