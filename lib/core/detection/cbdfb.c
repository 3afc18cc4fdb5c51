/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "detection/cbdfb_private.h"

#include "base/check.h"
#include "base/linalg.h"
#include "base/tables.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MAX_BLOCK = 65536 };

/* The PSK of SSK, SM or pairs, and NULL for other codebooks. */
static const mimosm_point_set *lone_psk(const mimosm_codebook *codebook)
{
    const mimosm_layout *layout = codebook->layouts;
    if (codebook->form != MIMOSM_COMBINATIONS || layout->next || layout->n_sets != 1 ||
        layout->spread == MIMOSM_SPLIT_AXES)
        return NULL;
    return !layout->sets[0]->qam || layout->bits == 2 ? layout->sets[0] : NULL;
}

static bool check_clustering(const mimosm_cbdfb_config *config, mimosm_error *error)
{
    const mimosm_codebook *codebook = config->codebook;
    if (!lone_psk(codebook))
        return mimosm_fail(error,
                           "mode cluster needs an ssk, sm or pairs codebook with PSK, such as "
                           "sm-4tx-qpsk, not \"%.40s\"; the modes soft and hard take QAM and any "
                           "other codebook of one slot",
                           codebook->name);
    if (codebook->n_combinations > MIMOSM_MAX_ANTENNAS)
        return mimosm_fail(error,
                           "mode cluster takes pairs of up to 16 antennas, not codebook \"%.40s\"; "
                           "the modes soft and hard take more",
                           codebook->name);
    return !config->track_phase || mimosm_fail(error, "track_phase needs the mode soft or hard");
}

static bool check_config(const mimosm_cbdfb_config *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_given(error, "codebook", config->codebook) ||
        !mimosm_check_antennas(error, "n_rx", config->n_rx) ||
        !mimosm_check_int(error, "passes", config->passes, 0, 100) ||
        !mimosm_check_int(error, "mode", config->mode, MIMOSM_CBDFB_CLUSTER, MIMOSM_CBDFB_SOFT))
        return false;
    const mimosm_codebook *codebook = config->codebook;
    const int n_tx = (int)codebook->n_tx;
    if (codebook->slots > 1)
        return mimosm_fail(error,
                           "codebook must have one slot, but \"%.40s\" has %u; for it, use "
                           "pilot_grid.preamble and lmmse_estimator",
                           codebook->name, codebook->slots);
    if (config->block < 2 * n_tx || config->block > MAX_BLOCK)
        return mimosm_fail(error,
                           "block must be from %d to %d for %d transmit antennas, not %d; with %d "
                           "or more, every antenna gets enough symbols",
                           2 * n_tx, MAX_BLOCK, n_tx, config->block, 16 * n_tx);
    return config->mode != MIMOSM_CBDFB_CLUSTER || check_clustering(config, error);
}

/* The pairs do not always determine H. The small diagonal leaves the rest to the references. */
static bool plan_pairs(mimosm_cbdfb *receiver, mimosm_error *error)
{
    const mimosm_codebook *codebook = receiver->config.codebook;
    const size_t n_tx = receiver->n_tx, columns = receiver->columns = codebook->n_combinations;
    mimosm_clusters *clusters = &receiver->clusters;
    clusters->pairs = mimosm_pool_alloc(&receiver->pool, columns, sizeof *clusters->pairs);
    clusters->unmix = mimosm_pool_alloc(&receiver->pool, n_tx * columns, sizeof(double));
    double *normal = mimosm_pool_alloc(&receiver->pool, n_tx * n_tx, sizeof(double));
    if (!mimosm_pool_ok(&receiver->pool, error))
        return false;
    for (size_t column = 0; column < columns; column++) {
        const uint8_t *pair =
            memcpy(clusters->pairs[column], codebook->combinations[column].antennas, 2);
        for (size_t i = 0; i < 2; i++) {
            clusters->unmix[pair[i] * columns + column] = M_SQRT1_2;
            normal[pair[i] * n_tx + pair[0]] += 0.5;
            normal[pair[i] * n_tx + pair[1]] += 0.5;
        }
    }
    for (size_t a = 0; a < n_tx; a++)
        normal[a * n_tx + a] += 1e-8;
    char name[40];
    (void)snprintf(name, sizeof name, "sm-%zutx-%s", columns, lone_psk(codebook)->name);
    receiver->by_pair = mimosm_codebook_create(name, error);
    return receiver->by_pair &&
           mimosm_solve_positive(n_tx, normal, columns, clusters->unmix, error);
}

static void plan_clusters(mimosm_cbdfb *receiver, size_t lanes)
{
    const mimosm_point_set *set = lone_psk(receiver->config.codebook);
    const size_t padded = mimosm_padded(receiver->block), order = (size_t)1 << set->bits;
    mimosm_pool *pool = &receiver->pool;
    mimosm_clusters *c = &receiver->clusters;
    mimosm_complex *symbols = mimosm_pool_alloc(pool, order, sizeof *symbols);
    for (size_t m = 0; symbols && m < order; m++)
        symbols[m] = (mimosm_complex)(set->points[m] / sqrt(set->energy));
    c->order = order;
    c->symbols = symbols;
    c->width = mimosm_vectors(2 * receiver->n_rx, lanes) * lanes;
    c->powers = mimosm_table_alloc(pool, padded / lanes * receiver->n_rx, lanes);
    c->rows = mimosm_pool_alloc(pool, padded * 2 * receiver->n_rx + lanes, sizeof(float));
    c->centroids = mimosm_pool_alloc(pool, receiver->columns * order * c->width, sizeof(float));
    c->sums = mimosm_pool_alloc(pool, receiver->columns * order * c->width, sizeof(float));
    c->counts = mimosm_pool_alloc(pool, receiver->columns * order, sizeof(uint32_t));
    c->antennas = mimosm_pool_alloc(pool, padded, sizeof(uint32_t));
    c->decisions = mimosm_pool_alloc(pool, padded, sizeof(uint32_t));
}

static bool plan_refinement(mimosm_cbdfb *receiver, size_t lanes, mimosm_error *error)
{
    const mimosm_codebook *codebook = receiver->config.codebook;
    const size_t batches = mimosm_vectors(receiver->block, lanes), n_tx = receiver->n_tx;
    mimosm_pool *pool = &receiver->pool;
    mimosm_refinement *r = &receiver->refinement;
    r->weighs = receiver->config.mode == MIMOSM_CBDFB_SOFT && codebook->bits <= MIMOSM_MAX_EM_BITS;
    if (r->weighs) {
        if (!mimosm_families_init(&r->families, pool, codebook, false, error))
            return false;
        r->energies = mimosm_pool_alloc(pool, r->families.count, sizeof *r->energies);
        r->metrics = mimosm_pool_real_lanes(pool, (size_t)1 << codebook->bits);
        r->shares = mimosm_pool_real_lanes(pool, r->families.count);
        r->matched = mimosm_table_alloc(pool, batches * n_tx, lanes);
    }
    r->sent = mimosm_table_alloc(pool, batches * n_tx, lanes);
    if (receiver->config.track_phase)
        r->unrotated = mimosm_table_alloc(pool, batches * receiver->n_rx, lanes);
    r->gram = mimosm_pool_alloc(pool, n_tx * n_tx, sizeof *r->gram);
    r->cross = mimosm_pool_alloc(pool, receiver->n_rx * n_tx, sizeof *r->cross);
    return true;
}

static bool build(mimosm_cbdfb *receiver, size_t lanes, mimosm_error *error)
{
    const mimosm_cbdfb_config *config = &receiver->config;
    const bool clusters = config->mode == MIMOSM_CBDFB_CLUSTER;
    if (clusters && config->codebook->layouts->spread == MIMOSM_BOTH_ANTENNAS &&
        !plan_pairs(receiver, error))
        return false;
    const mimosm_codebook *searched = receiver->by_pair ? receiver->by_pair : config->codebook;
    const size_t n_rx = receiver->n_rx, columns = receiver->columns;
    mimosm_pool *pool = &receiver->pool;
    if (!mimosm_bit_output_init(&receiver->out, pool, searched, config->soft, config->llr_scale,
                                config->llr_clip, error) ||
        !mimosm_search_init(&receiver->hard_search, pool, searched, MIMOSM_SEARCH_HARD, error) ||
        (config->soft &&
         !mimosm_search_init(&receiver->soft_search, pool, searched, MIMOSM_SEARCH_SOFT, error)) ||
        (!clusters && !plan_refinement(receiver, lanes, error)))
        return false;
    if (clusters)
        plan_clusters(receiver, lanes);
    receiver->samples =
        mimosm_table_alloc(pool, mimosm_vectors(receiver->block, lanes) * n_rx, lanes);
    receiver->references = mimosm_pool_alloc(pool, n_rx * receiver->n_tx, sizeof(mimosm_complex));
    receiver->matrix = mimosm_pool_alloc(pool, n_rx * receiver->n_tx, sizeof(mimosm_complex));
    receiver->channel = mimosm_pool_alloc(pool, n_rx * columns, sizeof(mimosm_complex));
    receiver->statistic = mimosm_pool_complex_lanes(pool, mimosm_statistic_size(columns));
    receiver->codewords = mimosm_pool_complex_lanes(pool, columns);
    receiver->margins = mimosm_pool_real_lanes(pool, searched->bits);
    receiver->mapper = mimosm_mapper_create(searched, error);
    return receiver->mapper && mimosm_pool_ok(pool, error);
}

mimosm_cbdfb *mimosm_cbdfb_create(const mimosm_cbdfb_config *config, mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!check_config(config, error) || !mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_cbdfb *receiver = mimosm_object_create(sizeof *receiver, error);
    if (!receiver)
        return NULL;
    receiver->receive = PICK_KERNEL(mimosm_receive_cbdfb, isa);
    receiver->config = *config;
    receiver->columns = receiver->n_tx = config->codebook->n_tx;
    receiver->n_rx = (size_t)config->n_rx;
    receiver->block = (size_t)config->block;
    if (build(receiver, mimosm_isa_lanes(isa), error))
        return receiver;
    mimosm_cbdfb_destroy(receiver);
    return NULL;
}

void mimosm_cbdfb_process(mimosm_cbdfb *receiver, const mimosm_complex *const *rx,
                          const mimosm_cbdfb_output *output, size_t frames)
{
    const size_t size = receiver->block * mimosm_bit_output_size(&receiver->out);
    for (size_t frame = 0; frame < frames; frame++) {
        const mimosm_cbdfb_output own = {
            (char *)output->bits + frame * size,
            output->csi ? output->csi + frame * receiver->n_rx * receiver->n_tx : NULL,
            output->noise_var ? output->noise_var + frame : NULL};
        receiver->receive(receiver, rx, frame * (receiver->n_tx + receiver->block), &own);
    }
}

void mimosm_cbdfb_destroy(mimosm_cbdfb *receiver)
{
    if (receiver) {
        mimosm_mapper_destroy(receiver->mapper);
        mimosm_codebook_destroy(receiver->by_pair);
    }
    mimosm_object_destroy(receiver);
}
