/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A bit's information is 1 less the mean entropy of its posterior. That varies less from draw to
 * draw than the surprise of the sent value does, and has the same mean. */
#include "base/check.h"
#include "base/dispatch.h"
#include "base/lanes_io.h"
#include "base/multiply_lanes.h"
#include "base/random_lanes.h"
#include "base/tables.h"
#include "channel/channel_stats_private.h"
#include "coding/label_tree_lanes.h"

#include <gnuradio/mimosm/core/information.h>

typedef struct experiment experiment;
/* Adds the entropies of all draws, in nats, to the arrays of `sums`. */
typedef void mimosm_sum_entropies_fn(const experiment *e, float noise_var,
                                     mimosm_information *sums);
DECLARE_KERNEL(mimosm_sum_entropies_fn, mimosm_sum_entropies);

struct experiment {
    mimosm_pool pool;
    mimosm_sum_entropies_fn *sum;
    const mimosm_information_config *config;
    size_t n_tx, n_rx, samples;
    mimosm_search search;
    mimosm_complex *codewords;                /* [label][slot][n_tx] */
    mimosm_complex *tx_root, *rx_root;        /* NULL without correlation */
    mimosm_complex *mean;                     /* [n_rx][n_tx] */
    void *channel, *work, *statistics, *tree; /* lanes */
};

static const uint64_t experiment_seed = 0x6c6576656c73; /* unlike those that users pick */

static void draw_channel(const experiment *e, size_t first, vc *h)
{
    const mimosm_channel_stats *stats = e->config->stats;
    const size_t links = e->n_tx * e->n_rx;
    if (!stats) {
        const float *rows[LANES];
        for (unsigned lane = 0; lane < LANES; lane++)
            rows[lane] =
                (const float *)(e->config->matrices +
                                (first + lane) * e->config->n_matrices / e->samples * links);
        gather_rows(rows, 2 * links, (vf *)h);
        return;
    }
    random_normals(experiment_seed, RANDOM_BLOCK_FADING, 0, positions_from(first, vu_iota()),
                   (float)(1 / (1 + stats->values.k_factor)), links, h);
    if (e->rx_root) {
        transform(e->rx_root, e->n_rx, e->n_tx, e->n_tx, 1, h, e->work);
        memcpy(h, e->work, links * sizeof *h);
    }
    if (e->tx_root) {
        transform(e->tx_root, e->n_tx, 1, e->n_rx, e->n_tx, h, e->work);
        memcpy(h, e->work, links * sizeof *h);
    }
    for (size_t link = 0; link < links; link++)
        h[link] = vc_add_scaled(vc_set(e->mean[link]), h[link],
                                vf_set(stats->link_gains ? stats->link_gains[link] : 1));
}

/* Sends a batch of random labels, which it returns, and fills the statistics of what arrives. */
static vu send_labels(const experiment *e, size_t first, float noise_var)
{
    const size_t n_tx = e->n_tx, n_rx = e->n_rx, slots = e->search.slots;
    const vposition at = positions_from(first, vu_iota());
    vu words[4];
    random_words(experiment_seed, RANDOM_BITS, 0, at, words);
    const vu labels = words[0] >> (32 - e->search.bits);
    vc *h = e->channel, y[MIMOSM_MAX_ANTENNAS];
    draw_channel(e, first, h);
    for (size_t slot = 0; slot < slots; slot++) {
        random_normals(experiment_seed, RANDOM_NOISE, (uint32_t)(slot * MIMOSM_MAX_ANTENNAS), at,
                       noise_var, n_rx, y);
        for (size_t a = 0; a < n_tx; a++) {
            const vi place =
                (vi)(2 * (labels * (uint32_t)(slots * n_tx) + (uint32_t)(slot * n_tx + a)));
            const vc x = {(vf)vu_lookup(e->codewords, place),
                          (vf)vu_lookup(e->codewords, place + 1)};
            for (size_t r = 0; r < n_rx; r++)
                y[r] = vc_add_mul(y[r], h[r * n_tx + a], x);
        }
        vc *z = (vc *)e->statistics + slot * mimosm_statistic_size(n_tx);
        fill_gram(&e->search, h, n_tx, n_rx, z + n_tx);
        for (size_t a = 0; a < n_tx; a++)
            z[a] = inner_product(h + a, n_tx, y, 1, n_rx);
    }
    return labels;
}

/* The lanes add in the order of their draws, whatever their number. */
static void add_entropy(vf zero, vf one, double *sum)
{
    const vf less = vf_min(zero, one) / (zero + one), more = 1 - less;
    const vf entropy = -less * vf_log(less) - more * vf_log(more);
    for (unsigned lane = 0; lane < LANES; lane++)
        *sum += entropy[lane];
}

void KERNEL(mimosm_sum_entropies)(const experiment *e, float noise_var, mimosm_information *sums)
{
    const unsigned bits = e->search.bits;
    vf *tree = e->tree;
    for (size_t first = 0; first < e->samples; first += LANES) {
        const vu leaves = send_labels(e, first, noise_var) | 1U << bits;
        grow_label_tree(&e->search, e->statistics, vf_set(2 / noise_var), tree);
        for (unsigned bit = 0; bit < bits; bit++) {
            const vu child = leaves >> (bits - bit) << 1;
            add_entropy((vf)pick_in_lanes(tree, child), (vf)pick_in_lanes(tree, child + 1),
                        &sums->levels[bit]);
            vf zero = vf_set(0), one = vf_set(0);
            for (size_t node = (size_t)1 << bit; node < (size_t)2 << bit; node++) {
                zero += tree[2 * node];
                one += tree[2 * node + 1];
            }
            add_entropy(zero, one, &sums->alone[bit]);
        }
    }
}

#if COMPILED_ONCE
#include <complex.h>

enum {
    SNR_RANGE_DB = 60,
    STEPS_PER_DB = 64,
    USUAL_SAMPLES = 1 << 15,
    FEWEST_SAMPLES = 1 << 11,
    MOST_SAMPLES = 1 << 24,
    USUAL_METRICS = 1 << 23, /* labels × samples */
};

static bool check_matrices(const mimosm_information_config *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "stats", config->matrices) ||
        !mimosm_check_antennas(error, "n_rx", config->n_rx) ||
        !mimosm_check_int(error, "the number of matrices", (int64_t)config->n_matrices, 1,
                          INT32_MAX))
        return false;
    const size_t links = (size_t)config->n_rx * config->codebook->n_tx;
    const float largest = 1e9F;
    for (size_t i = 0; i < config->n_matrices * links; i++)
        if (!(cabsf(config->matrices[i]) < largest))
            return mimosm_fail(
                error,
                "the matrices in place of stats must be finite and below %g, but number %zu is not",
                largest, i / links);
    return true;
}

static bool check_config(const mimosm_information_config *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_given(error, "codebook", config->codebook) ||
        !mimosm_check_int(error, "samples", config->samples, 0, MOST_SAMPLES))
        return false;
    const mimosm_codebook *codebook = config->codebook;
    if (codebook->bits > MIMOSM_MAX_TABLE_BITS)
        return mimosm_fail(error,
                           "codebook \"%.40s\" has %u bits, but its information is a sum over all "
                           "labels, of at most %d bits",
                           codebook->name, codebook->bits, MIMOSM_MAX_TABLE_BITS);
    if (!config->stats)
        return check_matrices(config, error);
    return config->stats->values.n_tx == (int)codebook->n_tx ||
           mimosm_fail(error,
                       "codebook \"%.40s\" has %u transmit antennas (n_tx), but stats has %d",
                       codebook->name, codebook->n_tx, config->stats->values.n_tx);
}

/* A root's last bits depend on LAPACK, and so on the processor. */
static mimosm_complex *rounded_root(mimosm_pool *pool, const mimosm_complex *root, size_t n)
{
    const float steps = 4096;
    float *parts = root ? mimosm_pool_copy(pool, root, n * n, sizeof *root) : NULL;
    for (size_t i = 0; parts && i < 2 * n * n; i++)
        parts[i] = roundf(parts[i] * steps) / steps;
    return (mimosm_complex *)parts;
}

static bool build(experiment *e, mimosm_error *error)
{
    const mimosm_codebook *codebook = e->config->codebook;
    const mimosm_channel_stats *stats = e->config->stats;
    const size_t links = e->n_tx * e->n_rx, size = (size_t)1 << codebook->bits;
    const size_t entries = size * codebook->slots * e->n_tx;
    mimosm_pool *pool = &e->pool;
    if (!mimosm_search_init(&e->search, pool, codebook, MIMOSM_SEARCH_LIST, error))
        return false;
    const double complex *table = mimosm_codebook_tabulate(codebook, pool);
    e->codewords = mimosm_pool_alloc(pool, entries, sizeof *e->codewords);
    e->mean = mimosm_pool_alloc(pool, links, sizeof *e->mean);
    e->tx_root = rounded_root(pool, stats ? stats->tx_root : NULL, e->n_tx);
    e->rx_root = rounded_root(pool, stats ? stats->rx_root : NULL, e->n_rx);
    e->channel = mimosm_pool_complex_lanes(pool, links);
    e->work = mimosm_pool_complex_lanes(pool, links);
    e->statistics =
        mimosm_pool_complex_lanes(pool, codebook->slots * mimosm_statistic_size(e->n_tx));
    e->tree = mimosm_pool_real_lanes(pool, 2 * size);
    if (!mimosm_pool_ok(pool, error))
        return false;
    for (size_t i = 0; i < entries; i++)
        e->codewords[i] = (mimosm_complex)table[i];
    const double k = stats ? stats->values.k_factor : 0;
    for (size_t link = 0; k > 0 && link < links; link++)
        e->mean[link] = (mimosm_complex)(stats->values.los[link] * sqrt(k / (1 + k)));
    return true;
}

static experiment *create(const mimosm_information_config *config, mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!check_config(config, error) || !mimosm_choose_isa(&isa, error))
        return NULL;
    experiment *e = mimosm_object_create(sizeof *e, error);
    if (!e)
        return NULL;
    size_t usual = (size_t)USUAL_METRICS >> config->codebook->bits;
    usual = usual > USUAL_SAMPLES ? USUAL_SAMPLES : usual < FEWEST_SAMPLES ? FEWEST_SAMPLES : usual;
    e->sum = PICK_KERNEL(mimosm_sum_entropies, isa);
    e->config = config;
    e->n_tx = config->codebook->n_tx;
    e->n_rx = (size_t)(config->stats ? config->stats->values.n_rx : config->n_rx);
    e->samples = mimosm_padded(config->samples ? (size_t)config->samples : usual);
    if (build(e, error))
        return e;
    mimosm_object_destroy(e);
    return NULL;
}

static mimosm_information measure(const experiment *e, double snr_db)
{
    mimosm_information found = {0};
    e->sum(e, (float)pow(10, -snr_db / 10), &found);
    const double all = (double)e->samples * M_LN2;
    for (size_t bit = 0; bit < e->search.bits; bit++) {
        found.levels[bit] = fmax(1 - found.levels[bit] / all, 0);
        found.alone[bit] = fmax(1 - found.alone[bit] / all, 0);
        found.capacity += found.levels[bit] / e->search.slots;
        found.one_pass += found.alone[bit] / e->search.slots;
    }
    return found;
}

bool mimosm_label_information(const mimosm_information_config *config, double snr_db,
                              mimosm_information *information, mimosm_error *error)
{
    if (!mimosm_check_real(error, "snr_db", snr_db, -SNR_RANGE_DB, SNR_RANGE_DB) ||
        !mimosm_check_given(error, "information", information))
        return false;
    experiment *e = create(config, error);
    if (!e)
        return false;
    *information = measure(e, snr_db);
    mimosm_object_destroy(e);
    return true;
}

bool mimosm_snr_limit(const mimosm_information_config *config, double rate, bool one_pass,
                      double *snr_db, mimosm_error *error)
{
    if (!mimosm_check_real(error, "rate", rate, 0.001, 0.999) ||
        !mimosm_check_given(error, "snr_db", snr_db))
        return false;
    experiment *e = create(config, error);
    if (!e)
        return false;
    const int top = SNR_RANGE_DB * STEPS_PER_DB;
    int fails = -top, carries = top + 1;
    while (carries - fails > 1) {
        const int middle = fails + (carries - fails) / 2;
        const mimosm_information found = measure(e, (double)middle / STEPS_PER_DB);
        const double carried = (one_pass ? found.one_pass : found.capacity) * e->search.slots;
        *(carried < rate * e->search.bits ? &fails : &carries) = middle;
    }
    mimosm_object_destroy(e);
    *snr_db = (double)carries / STEPS_PER_DB;
    return carries <= top ||
           mimosm_fail(
               error,
               "rate %g is more than this channel carries with codebook \"%.40s\", even at %d dB: "
               "the channel cannot tell some of its codewords apart",
               rate, config->codebook->name, SNR_RANGE_DB);
}
#endif
