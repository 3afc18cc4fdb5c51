/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns samples into problems, sorts and factors them for a tree search, and writes the result. */
#include "base/csi_lanes.h"
#include "detection/gram_lanes.h"
#include "detection/large_lanes.h"
#include "detection/output_lanes.h"
#include "detection/prior_lanes.h"

#include <float.h>

/* Less loading than this, against a column's power, is lost in the rounding of HᴴH. */
static const float least_loading = 1e-5F;

/* G over the mean of its diagonal, which it returns. */
static vf load_gram(const mimosm_large_detector *detector)
{
    const size_t n = detector->n_tx;
    const vc *h = detector->channel;
    vc *gram = detector->gram;
    vf power = vf_set(0);
    for (size_t a = 0; a < n; a++) {
        for (size_t b = a; b < n; b++)
            gram[a * n + b] = inner_product(h + a, n, h + b, n, detector->n_rx);
        power += gram[a * n + a].re / (float)n;
    }
    const vf scale = 1 / power;
    for (size_t a = 0; a < n; a++)
        for (size_t b = a; b < n; b++) {
            gram[a * n + b] = vc_scale(gram[a * n + b], scale);
            gram[b * n + a] = vc_conj(gram[a * n + b]);
        }
    return power;
}

static void load_priors(const mimosm_large_detector *detector, const float *from, unsigned count,
                        const large_problem *problem)
{
    vf given[MIMOSM_MAX_STREAM_BITS];
    load_rows(from, detector->bits, detector->bits, count, given);
    for (size_t bit = 0; bit < detector->bits; bit++)
        problem->priors[bit] = limited_prior(given[detector->places[bit]]) * problem->noise;
}

/* The loading adds loading·|x|²/2 to a metric, and the costs take it out again. */
static void fill_costs(const mimosm_large_detector *detector, const large_problem *problem,
                       vf loading)
{
    for (size_t l = 0; l < detector->n_levels; l++) {
        const mimosm_level *level = &detector->levels[l];
        const float share = 0.5F / detector->streams[level->first / 2].power;
        for (unsigned choice = 0; choice < level->size; choice++) {
            float spare = level->peak;
            for (unsigned c = 0; c < level->coordinates; c++)
                spare -= level->values[c][choice] * level->values[c][choice];
            vf cost = loading * (spare > 0 ? spare * share : 0);
            for (unsigned bit = 0; problem->priors && bit < level->bits; bit++) {
                const vf prior = problem->priors[level->first_bit + bit];
                cost += vf_max(choice >> bit & 1 ? -prior : prior, vf_set(0));
            }
            problem->costs[level->first_cost + choice] = cost;
        }
    }
}

INLINE void exchange(vmask where, vf *restrict a, vf *restrict b, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const vf first = a[i];
        a[i] = vf_select(where, b[i], first);
        b[i] = vf_select(where, first, b[i]);
    }
}

/* Arrays by bit, for the streams i and j, in the lanes whose pick is j. */
static void exchange_bits(const mimosm_large_detector *detector, size_t i, vu picks, vf *values)
{
    const mimosm_stream *streams = detector->streams;
    for (size_t j = i + 1; j < detector->n_tx; j++)
        if (streams[j].set == streams[i].set)
            exchange(vu_equal(picks, vu_set((uint32_t)j)), values + streams[i].first_bit,
                     values + streams[j].first_bit, streams[i].set->bits);
}

/* Brings the weakest of the streams that are left to place i, so that it is decided after them.
 * Only streams with one constellation change places. `g` has z as a last column. */
static vu pivot(const mimosm_large_detector *detector, vc *g, size_t i)
{
    const size_t n = detector->n_tx, step = n + 1;
    vf least = g[i * step + i].re;
    vu picks = vu_set((uint32_t)i);
    for (size_t j = i + 1; j < n; j++)
        if (detector->streams[j].set == detector->streams[i].set) {
            picks = vu_select(vf_less(g[j * step + j].re, least), vu_set((uint32_t)j), picks);
            least = vf_min(g[j * step + j].re, least);
        }
    for (size_t j = i + 1; j < n; j++) {
        const vmask picked = vu_equal(picks, vu_set((uint32_t)j));
        exchange(picked, (vf *)(g + i * step + i), (vf *)(g + j * step + i), 2 * (step - i));
        for (size_t row = 0; row < n; row++)
            exchange(picked, (vf *)(g + row * step + i), (vf *)(g + row * step + j), 2);
    }
    return picks;
}

/* G + loading/power = Bᴴ·D·B, with B unit upper triangular. */
static void factor(const mimosm_large_detector *detector, const large_problem *problem, vf loading,
                   vu *picks, large_tree *tree)
{
    const size_t n = detector->n_tx, step = n + 1;
    vc *g = detector->work;
    for (size_t i = 0; i < n; i++) {
        memcpy(g + i * step, problem->gram + i * n, n * sizeof *g);
        g[i * step + i].re += loading / detector->streams[i].power;
        g[i * step + n] = problem->z[i];
    }
    for (size_t i = 0; i < n; i++) {
        picks[i] = pivot(detector, g, i);
        vc *row = g + i * step;
        const vf d = vf_max(row[i].re, loading / detector->streams[i].power), inverse = 1 / d;
        for (size_t j = i + 1; j <= n; j++)
            row[j] = vc_scale(row[j], inverse);
        for (size_t j = i + 1; j < n; j++)
            for (size_t k = i + 1; k <= n; k++)
                g[j * step + k] = vc_sub_mul(g[j * step + k], g[j * step + i], row[k]);
        tree->weights[2 * i] = tree->weights[2 * i + 1] = d / 2;
        tree->targets[2 * i] = row[n].re;
        tree->targets[2 * i + 1] = row[n].im;
    }
    for (size_t i = 0; i < n; i++)
        for (size_t j = i + 1; j < n; j++)
            store_real_form(tree->couplings + 2 * i * 2 * n + 2 * j, 2 * n, g[i * step + j]);
}

static void search_tree(mimosm_large_detector *detector, const large_problem *problem, vf power,
                        unsigned count, vf *margins)
{
    const size_t n = detector->n_tx;
    const bool sphere = detector->config.method == MIMOSM_LARGE_SPHERE;
    /* The noise as loading gives K-best the likeliest paths. It would widen the sphere. */
    const vf loading = vf_max(sphere && detector->n_rx >= n ? vf_set(0) : 2 * problem->noise,
                              vf_set(least_loading / (float)n));
    vu picks[MIMOSM_MAX_STREAMS];
    large_tree tree;
    tree.couplings = detector->couplings;
    tree.costs = problem->costs;
    factor(detector, problem, vf_min(loading, vf_set(1e3F)), picks, &tree);
    for (size_t i = 0; problem->priors && i < n; i++)
        exchange_bits(detector, i, picks[i], problem->priors);
    fill_costs(detector, problem, vf_min(loading, vf_set(1e3F)));
    if (sphere) {
        vf reach[MIMOSM_MAX_STREAM_BITS];
        /* A little more than the limit, so that rounding leaves a limited bit at it. */
        const vf limit = detector->out.soft
                             ? 1.001F * detector->out.llr_limit / (detector->out.llr_gain * power)
                             : vf_set(0);
        for (size_t bit = 0; bit < detector->bits; bit++)
            reach[bit] = problem->priors && detector->out.soft
                             ? limit + vf_abs(problem->priors[bit])
                             : limit;
        const vu active =
            vu_select(problem->valid & vf_less(vf_from_int((vi)vu_iota()), vf_set((float)count)),
                      vu_set(1), vu_set(0));
        KERNEL(mimosm_search_sphere)(detector, &tree, reach, &active, margins);
    } else {
        KERNEL(mimosm_search_kbest)(detector, &tree, margins);
    }
    for (size_t bit = 0; problem->priors && detector->out.soft && bit < detector->bits; bit++)
        margins[bit] -= problem->priors[bit];
    for (size_t i = n; i-- > 0;)
        exchange_bits(detector, i, picks[i], margins);
}

static void store(const mimosm_large_detector *detector, const vf *margins, vmask valid, vf power,
                  void *output, size_t done, unsigned count)
{
    const size_t bits = detector->bits;
    const vf no_rival = vf_set(fminf(detector->no_rival / detector->out.llr_gain, FLT_MAX));
    vf ordered[MIMOSM_MAX_STREAM_BITS];
    for (size_t bit = 0; bit < bits; bit++) {
        const vf margin = vf_keep(valid, margins[bit]);
        ordered[detector->places[bit]] = !detector->out.soft
                                             ? margin
                                             : vf_select(vf_less(vf_set(FLT_MAX), vf_abs(margin)),
                                                         vf_flip(no_rival, margin), margin * power);
    }
    if (detector->out.soft)
        store_soft_bits(&detector->out, ordered, bits, valid, (float *)output + done * bits, count);
    else
        store_signs(&detector->out, ordered, bits, (uint8_t *)output + done * bits, count);
}

void KERNEL(mimosm_detect_large)(mimosm_large_detector *detector, const mimosm_complex *const *rx,
                                 const mimosm_complex *csi, const float *priors, void *output,
                                 size_t vectors)
{
    const size_t n = detector->n_tx, n_rx = detector->n_rx;
    uint64_t shared = MIMOSM_NO_ITEM;
    vc y[MIMOSM_MAX_ANTENNAS], z[MIMOSM_MAX_STREAMS];
    vf own_priors[MIMOSM_MAX_STREAM_BITS], margins[MIMOSM_MAX_STREAM_BITS], power = vf_set(0);
    for (size_t done = 0; done < vectors; done += LANES) {
        const unsigned count = lanes_left(done, vectors);
        if (load_csi(&detector->csi, csi, done, 1, count, n * n_rx, &shared, detector->channel))
            power = load_gram(detector);
        load_antennas(rx, n_rx, done, 1, count, y);
        vf energy = vf_set(0);
        for (size_t r = 0; r < n_rx; r++)
            energy = vc_add_norm(energy, y[r]);
        for (size_t a = 0; a < n; a++)
            z[a] = vc_scale(inner_product((const vc *)detector->channel + a, n, y, 1, n_rx),
                            1 / power);
        const large_problem problem = {vf_min(detector->noise_var / (2 * power), vf_set(1e20F)),
                                       is_signal(&detector->out, energy) & vf_finite(power) &
                                           vf_less(energy * 1e-20F, power),
                                       detector->gram,
                                       z,
                                       priors ? own_priors : NULL,
                                       detector->costs};
        if (priors)
            load_priors(detector, priors + done * detector->bits, count, &problem);
        if (detector->config.method >= MIMOSM_LARGE_EP) {
            fill_costs(detector, &problem, vf_set(0));
            KERNEL(mimosm_run_ep)(detector, &problem, margins);
        } else {
            search_tree(detector, &problem, power, count, margins);
        }
        store(detector, margins, problem.valid, power, output, done, count);
    }
}
