/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From the sizes that a user asks for to the graph, the code blocks and the ring. */
#include "base/check.h"
#include "coding/ldpc_private.h"

#include <stdio.h>

enum {
    SHORT_PAYLOAD = 292,   /* up to here graph 2 serves every rate */
    MEDIUM_PAYLOAD = 3824, /* and up to here the moderate ones; the CRC has 16 bits */
    LEAST_K_B = 6,         /* the columns of graph 2 that the shortest blocks fill */
    MAX_LAYERS = 64,
    /* No check can tell anything of the two unsent columns before this much parity has come. */
    LEAST_PARITY_COLUMNS = 3,
    CRC_24A = 0x864CFB,
    CRC_24B = 0x800063,
    CRC_16 = 0x1021,
};
static const double MODERATE_RATE = 0.67, LOW_RATE = 0.25;

typedef struct {
    int graph;
    size_t crc_bits, blocks, block_bits, z, set;
    bool divides; /* the code blocks are equal */
} ldpc_sizes;

static int choose_graph(const mimosm_ldpc_config *c)
{
    if (c->graph)
        return c->graph;
    if (!c->transport && (size_t)c->k > mimosm_ldpc_graphs[1].max_k)
        return 1;
    const double rate = c->rate > 0 ? c->rate : (double)c->k / c->e;
    const bool second = c->k <= SHORT_PAYLOAD || rate <= LOW_RATE ||
                        (c->k <= MEDIUM_PAYLOAD && rate <= MODERATE_RATE);
    return second ? 2 : 1;
}

static ldpc_sizes sizes_of(const mimosm_ldpc_config *c)
{
    ldpc_sizes s = {.graph = choose_graph(c), .blocks = 1, .z = LDPC_MAX_Z + 1, .divides = true};
    const ldpc_graph *graph = &mimosm_ldpc_graphs[s.graph - 1];
    if (c->transport)
        s.crc_bits = c->k > MEDIUM_PAYLOAD ? 24 : 16;
    const size_t b = s.block_bits = (size_t)c->k + s.crc_bits;
    if (b > graph->max_k) {
        const size_t room = graph->max_k - LDPC_BLOCK_CRC_BITS;
        s.blocks = (b + room - 1) / room;
        s.block_bits = b / s.blocks + LDPC_BLOCK_CRC_BITS;
        s.divides = b % s.blocks == 0;
    }
    const size_t k_b = s.graph == 1 ? 22 : b > 640 ? 10 : b > 560 ? 9 : b > 192 ? 8 : LEAST_K_B;
    for (size_t set = 0; set < LDPC_SETS; set++) {
        size_t z = set ? 2 * set + 1 : 2;
        while (k_b * z < s.block_bits)
            z *= 2;
        if (z < s.z) {
            s.z = z;
            s.set = set;
        }
    }
    return s;
}

static size_t group_bits(const mimosm_ldpc_config *c)
{
    return (size_t)c->qm * (size_t)(c->layers ? c->layers : 1);
}

/* Another version may be a retransmission, which need not decode alone. */
static size_t least_e(const mimosm_ldpc_config *c, const ldpc_sizes *s)
{
    const size_t group = group_bits(c), unsent = LDPC_UNSENT_COLUMNS * s->z;
    size_t bits = s->block_bits - ldpc_min(s->block_bits, unsent) + LEAST_PARITY_COLUMNS * s->z;
    for (int t = 0; t < (c->transmissions ? c->transmissions : 1); t++)
        if (c->rv[t])
            bits = 1;
    return (bits + group - 1) / group * group * s->blocks;
}

static size_t largest_k(const mimosm_ldpc_config *c)
{
    return c->transport ? MIMOSM_LDPC_MAX_PAYLOAD : mimosm_ldpc_graphs[c->graph == 2].max_k;
}

static bool check_order(const int *order, int qm, mimosm_error *error)
{
    bool taken[MIMOSM_LDPC_MAX_QM] = {false};
    for (int i = 0; order && i < qm; i++) {
        if (order[i] < 0 || order[i] >= qm || taken[order[i]])
            return mimosm_fail(error, "order must hold each of 0 to qm - 1 = %d once", qm - 1);
        taken[order[i]] = true;
    }
    return true;
}

/* All that does not depend on k. */
static bool check_settings(const mimosm_ldpc_config *c, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", c) ||
        !mimosm_check_int(error, "transmissions", c->transmissions, 0,
                          MIMOSM_LDPC_MAX_TRANSMISSIONS))
        return false;
    const int transmissions = c->transmissions ? c->transmissions : 1;
    for (int t = 0; t < transmissions; t++)
        if (!mimosm_check_int(error, "rv", c->rv[t], 0, LDPC_VERSIONS - 1))
            return false;
    return mimosm_check_int(error, "e", c->e, 1, MIMOSM_LDPC_MAX_E / transmissions) &&
           mimosm_check_int(error, "qm", c->qm, 1, MIMOSM_LDPC_MAX_QM) &&
           mimosm_check_int(error, "graph", c->graph, 0, 2) &&
           mimosm_check_int(error, "layers", c->layers, 0, MAX_LAYERS) &&
           mimosm_check_real(error, "rate", c->rate, 0, 1) && check_order(c->order, c->qm, error);
}

int mimosm_ldpc_fit(const mimosm_ldpc_config *config)
{
    if (!check_settings(config, NULL) || config->k < 1)
        return 0;
    mimosm_ldpc_config c = *config;
    for (c.k = (int)ldpc_min((size_t)c.k, largest_k(&c)); c.k > 0; c.k--) {
        const ldpc_sizes s = sizes_of(&c);
        if (s.divides && least_e(&c, &s) <= (size_t)c.e)
            break;
    }
    return c.k;
}

/* The nearest k in one direction whose code blocks are equal. */
static int dividing_k(mimosm_ldpc_config c, int step)
{
    while (!sizes_of(&c).divides)
        c.k += step;
    return c.k;
}

static bool check_sizes(const mimosm_ldpc_config *c, mimosm_error *error)
{
    if (!c->transport && c->k > 0 && (size_t)c->k > largest_k(c))
        return mimosm_fail(error,
                           "k must be from 1 to %zu in one code block, not %d. The nearest is "
                           "k = %zu; a transport block may be longer",
                           largest_k(c), c->k, largest_k(c));
    if (!mimosm_check_int(error, "k", c->k, 1, (int64_t)largest_k(c)))
        return false;
    const ldpc_sizes s = sizes_of(c);
    const size_t e = (size_t)c->e, group = group_bits(c), least = least_e(c, &s);
    if (!s.divides)
        return mimosm_fail(error,
                           "k = %d and its CRC do not make %zu equal code blocks. The nearest "
                           "that do are k = %d and k = %d",
                           c->k, s.blocks, dividing_k(*c, -1), dividing_k(*c, 1));
    if (e < least) {
        char other[48] = "";
        const int fit = mimosm_ldpc_fit(c);
        if (fit && e % group == 0)
            (void)snprintf(other, sizeof other, ", or k = %d with this e", fit);
        return mimosm_fail(error,
                           "e = %d is too few bits to decode k = %d, even without noise. The "
                           "nearest is e = %zu%s",
                           c->e, c->k, least, other);
    }
    if (e % group)
        return mimosm_fail(error,
                           "e must be a multiple of %s = %zu, not %d. The nearest are e = %zu and "
                           "e = %zu",
                           c->layers > 1 ? "qm * layers" : "qm", group, c->e, e - e % group,
                           e - e % group + group);
    const size_t columns = mimosm_ldpc_graphs[s.graph - 1].information_columns;
    const size_t least_ring = (columns - LDPC_UNSENT_COLUMNS + LEAST_PARITY_COLUMNS) * s.z;
    if (c->n_cb && c->n_cb < (int)least_ring)
        return mimosm_fail(error,
                           "n_cb = %d keeps too few bits to decode. The nearest is n_cb = %zu, "
                           "and 0 is no limit",
                           c->n_cb, least_ring);
    return true;
}

static ldpc_crc *make_crc(mimosm_pool *pool, size_t bits, uint32_t polynomial)
{
    ldpc_crc *crc = mimosm_pool_alloc(pool, 1, sizeof *crc);
    if (!crc)
        return NULL;
    crc->bits = bits;
    for (size_t i = 0; i < bits; i++)
        crc->polynomial |= (polynomial >> i & 1) << (bits - 1 - i);
    for (uint32_t byte = 0; byte < 256; byte++)
        for (uint32_t zeros = 0, state = byte; zeros < 64; zeros++)
            crc->steps[7 - zeros / 8][byte] = state = ldpc_crc_step(crc, state);
    return crc;
}

static void lift(mimosm_ldpc_code *code, const ldpc_graph *graph, size_t set)
{
    size_t count = 0;
    for (const ldpc_entry *x = graph->entries; x < graph->entries + graph->n_entries; x++) {
        const bool fillers = code->values.config.graph == 2 && x->column >= LEAST_K_B &&
                             x->column < code->information_columns &&
                             x->column * code->z >= code->fillers_start;
        if (x->column < code->core_columns && !fillers)
            code->edges[count++] = (ldpc_edge){x->column, (uint16_t)(x->values[set] % code->z)};
        code->first_edge[x->row + 1] = count;
    }
}

/* The core rows, and those whose own parity column is sent at least in part. */
static uint64_t rows_in_use(const mimosm_ldpc_code *code, size_t position)
{
    uint64_t rows = (1U << LDPC_CORE_ROWS) - 1;
    for (size_t left = ldpc_min(code->long_e, code->ring_end), run; left; left -= run) {
        run = ldpc_next_run(code, &position, left);
        for (size_t c = position / code->z; c * code->z < position + run; c++)
            if (c >= code->core_columns)
                rows |= UINT64_C(1) << (c - code->information_columns);
        position += run;
    }
    return rows;
}

static void lay_out_ring(mimosm_ldpc_code *code, const ldpc_graph *graph)
{
    mimosm_ldpc_config *c = &code->values.config;
    const size_t group = group_bits(c), groups = (size_t)c->e / group;
    const size_t blocks = (size_t)code->values.code_blocks;
    code->short_blocks = blocks - groups % blocks;
    code->short_e = groups / blocks * group;
    code->long_e = code->short_e + (groups % blocks ? group : 0);

    code->ring_start = LDPC_UNSENT_COLUMNS * code->z;
    const size_t whole = (size_t)code->values.length - code->ring_start;
    const size_t kept = c->n_cb ? ldpc_min((size_t)c->n_cb, whole) : whole;
    c->n_cb = (int)kept;
    code->ring_end = code->ring_start + kept;
    for (size_t rv = 0; rv < LDPC_VERSIONS; rv++) {
        code->version_start[rv] =
            code->ring_start + graph->version_columns[rv] * kept / whole * code->z;
        code->version_rows[rv] = rows_in_use(code, code->version_start[rv]);
    }
}

mimosm_ldpc_code *mimosm_ldpc_code_create(const mimosm_ldpc_config *config, mimosm_error *error)
{
    if (!check_settings(config, error) || !check_sizes(config, error))
        return NULL;
    mimosm_ldpc_code *code = mimosm_object_create(sizeof *code, error);
    if (!code)
        return NULL;
    const ldpc_sizes s = sizes_of(config);
    const ldpc_graph *graph = &mimosm_ldpc_graphs[s.graph - 1];
    int *order = mimosm_pool_alloc(&code->pool, (size_t)config->qm, sizeof *order);
    if (config->transport)
        code->payload_crc = make_crc(&code->pool, s.crc_bits, s.crc_bits == 16 ? CRC_16 : CRC_24A);
    if (s.blocks > 1)
        code->block_crc = make_crc(&code->pool, LDPC_BLOCK_CRC_BITS, CRC_24B);
    if (!mimosm_pool_ok(&code->pool, error)) {
        mimosm_ldpc_code_destroy(code);
        return NULL;
    }
    for (int i = 0; i < config->qm; i++)
        order[i] = config->order ? config->order[i] : i;

    mimosm_ldpc_config c = *config;
    c.transmissions = c.transmissions ? c.transmissions : 1;
    c.layers = c.layers ? c.layers : 1;
    c.rate = c.rate > 0 ? c.rate : (double)c.k / c.e;
    c.graph = s.graph;
    c.order = order;
    code->values = (mimosm_ldpc_values){
        .config = c,
        .sent = c.e * c.transmissions,
        .z = (int)s.z,
        .code_blocks = (int)s.blocks,
        .block_bits = (int)s.block_bits,
        .length = (int)((graph->information_columns + graph->rows) * s.z),
    };
    code->z = s.z;
    code->rows = graph->rows;
    code->information_columns = graph->information_columns;
    code->core_columns = graph->information_columns + LDPC_CORE_ROWS;
    code->fillers_start = s.block_bits;
    code->fillers_end = graph->information_columns * s.z;
    code->part_bits = ((size_t)c.k + s.crc_bits) / s.blocks;
    lift(code, graph, s.set);
    lay_out_ring(code, graph);
    return code;
}

const mimosm_ldpc_values *mimosm_ldpc_code_values(const mimosm_ldpc_code *code)
{
    return &code->values;
}

void mimosm_ldpc_code_destroy(mimosm_ldpc_code *code) { mimosm_object_destroy(code); }
