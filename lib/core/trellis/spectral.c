/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The tables of the OFDM receiver. Coluccia 2009, section 3.2.6. */
#include "base/check.h"
#include "base/linalg.h"
#include "channel/channel_stats_private.h"
#include "trellis/optimum.h"

#include <complex.h>
#include <math.h>
#include <string.h>

/* c, if the matrix is c·I; otherwise −1. */
static double identity_scale(size_t n, const double complex *matrix)
{
    for (size_t i = 0; i < n * n; i++)
        if (cabs(matrix[i] - (i % (n + 1) ? 0 : matrix[0])) > 1e-6 * cabs(matrix[0]))
            return -1;
    return creal(matrix[0]);
}

static double codeword_energy(const mimosm_trellis_code *code)
{
    const size_t n = code->n_tx;
    double complex gram[MIMOSM_MAX_TRELLIS_ANTENNAS * MIMOSM_MAX_TRELLIS_ANTENNAS];
    double energy = 0;
    for (size_t label = 0; label < code->n_labels; label++) {
        const double complex *x = code->values.points + label * code->slots * n;
        for (size_t i = 0; i < n * n; i++)
            gram[i] = mimosm_inner(code->slots, n, x + i % n, x + i / n);
        const double own = identity_scale(n, gram);
        if (own <= 0 || (label && fabs(own - energy) > 1e-6 * energy))
            return 0;
        energy = own;
    }
    return energy;
}

static bool check_frame(const mimosm_optimum_receiver *receiver, mimosm_error *error)
{
    const size_t slots = receiver->viterbi.code->slots;
    for (size_t k = 0; receiver->method != MIMOSM_JOINT_BLIND && k < receiver->carriers.count; k++)
        if (identity_scale(receiver->n_tx, receiver->carriers.list[k].gram) < 0 ||
            (!receiver->carriers.list[k].count && receiver->grid->values.n_pilots))
            return mimosm_fail(error,
                               "grid needs orthogonal pilots of equal power on each subcarrier "
                               "with data, as the presets ht40 and preamble have. For other grids, "
                               "use lmmse_estimator and sttc_decoder");
    if (receiver->method == MIMOSM_JOINT_SMOOTHED)
        return true;
    if (receiver->spectral.energy == 0)
        return mimosm_fail(
            error, "on several subcarriers, this method needs a code of orthogonal codewords with "
                   "equal energy, such as qpsk-64-alamouti; smoothed takes any code");
    for (size_t i = 0; i < receiver->grid->values.n_data; i++)
        if (receiver->carrier_of[i] != receiver->carrier_of[i - i % slots])
            return mimosm_fail(error,
                               "each codeword must lie on one subcarrier, so grid needs the order "
                               "\"time\" and a multiple of %zu data symbols",
                               slots);
    return true;
}

/* The frequency correlation is SSᴴ, for the paths' steering vectors S. Its strongest modes come
 * from SᴴS, whose size does not grow with the band. */
static bool find_root(mimosm_optimum_receiver *receiver, const mimosm_paths *paths, size_t rank,
                      mimosm_pool *scratch, mimosm_error *error)
{
    const mimosm_pilot_grid_config *frame = &receiver->grid->values.config;
    const size_t n = paths->count, carriers = receiver->carriers.count;
    double complex *steering = mimosm_pool_alloc(scratch, carriers * n, sizeof *steering);
    double complex *vectors = mimosm_pool_alloc(scratch, n * n, sizeof *vectors);
    double values[MIMOSM_MAX_PATHS];
    if (!mimosm_pool_ok(scratch, error))
        return false;
    for (size_t k = 0; k < carriers; k++) {
        const double frequency =
            frame->subcarriers[receiver->carriers.list[k].subcarrier] * frame->subcarrier_spacing;
        for (size_t path = 0; path < n; path++)
            steering[k * n + path] =
                sqrt(paths->powers[path]) * cexp(-2 * M_PI * I * frequency * paths->delays[path]);
    }
    for (size_t i = 0; i < n * n; i++)
        vectors[i] = mimosm_inner(carriers, n, steering + i / n, steering + i % n);
    if (!mimosm_hermitian_eigen(n, vectors, values, true, error))
        return false;
    size_t kept = 1;
    for (double left = (double)carriers - values[n - 1];
         kept < n && (rank ? kept < rank : left > 1e-4 * (double)carriers); kept++)
        left -= values[n - 1 - kept];
    mimosm_spectral *s = &receiver->spectral;
    s->rank = kept;
    s->root = mimosm_pool_alloc(&receiver->pool, carriers * kept, sizeof *s->root);
    s->rows = mimosm_pool_alloc(&receiver->pool, carriers * kept, sizeof *s->rows);
    if (!mimosm_pool_ok(&receiver->pool, error))
        return false;
    for (size_t i = 0; i < carriers * kept; i++) {
        for (size_t path = 0; path < n; path++)
            s->root[i] += steering[i / kept * n + path] * vectors[path * n + n - 1 - i % kept];
        s->rows[i] = (mimosm_complex)s->root[i];
    }
    return true;
}

bool mimosm_spectral_init(mimosm_optimum_receiver *receiver, const mimosm_channel_stats *stats,
                          int rank, mimosm_error *error)
{
    const mimosm_trellis_code *code = receiver->viterbi.code;
    const size_t links = receiver->links,
                 observations = receiver->carriers.count + receiver->viterbi.steps;
    mimosm_spectral *s = &receiver->spectral;
    mimosm_pool *pool = &receiver->pool, scratch = {0};
    s->energy = codeword_energy(code);
    s->pilots_first =
        receiver->method == MIMOSM_JOINT_PILOTS_FIRST || receiver->method == MIMOSM_JOINT_SMOOTHED;
    const bool found = check_frame(receiver, error) &&
                       mimosm_check_independent_paths(error, stats) &&
                       find_root(receiver, &stats->scatter, (size_t)rank, &scratch, error);
    mimosm_pool_free(&scratch);
    if (!found || !mimosm_check_int(error, "(subcarriers + steps) x n_rx x n_tx x rank",
                                    (int64_t)(observations * links * s->rank), 1, 1 << 25))
        return false;
    s->covariance = mimosm_pool_alloc(pool, s->rank * s->rank, sizeof *s->covariance);
    s->back = mimosm_pool_alloc(pool, code->n_tx * code->n_tx, sizeof *s->back);
    s->means = mimosm_pool_alloc(pool, receiver->carriers.count * links, sizeof *s->means);
    s->points =
        mimosm_pool_alloc(pool, code->n_labels * code->slots * code->n_tx, sizeof *s->points);
    s->shares = mimosm_pool_alloc(pool, receiver->viterbi.steps, sizeof *s->shares);
    s->weights = mimosm_pool_alloc(pool, observations * links, sizeof *s->weights);
    s->gains = mimosm_pool_alloc(pool, observations * links * s->rank, sizeof *s->gains);
    s->observed = mimosm_pool_complex_lanes(pool, code->n_labels * links);
    s->residuals = mimosm_pool_real_lanes(pool, code->n_labels);
    return mimosm_pool_ok(pool, error);
}

/* One Kalman step of the covariance, for an observation of this energy. */
static void observe(const mimosm_spectral *s, size_t carrier, double energy, size_t entry)
{
    const size_t n = s->rank;
    const double complex *g = s->root + carrier * n;
    double complex h[MIMOSM_MAX_SPECTRAL_RANK];
    double seen = 0;
    for (size_t i = 0; i < n; i++) {
        h[i] = mimosm_inner(n, 1, g, s->covariance + i * n);
        seen += creal(g[i] * h[i]);
    }
    const double weight = energy / (1 + energy * fmax(seen, 0));
    s->weights[entry] = (float)weight;
    for (size_t i = 0; i < n; i++) {
        s->gains[entry * n + i] = (mimosm_complex)(h[i] * weight);
        for (size_t j = 0; j < n; j++)
            s->covariance[i * n + j] -= h[i] * conj(h[j]) * weight;
    }
}

/* The energy of the pilots that come in with a step: those of a carrier come with its first. */
static double pilots_with(const mimosm_optimum_receiver *receiver, size_t step)
{
    const size_t carrier = receiver->carrier_of[step * receiver->viterbi.code->slots];
    if (receiver->spectral.pilots_first || receiver->active == MIMOSM_JOINT_BLIND ||
        receiver->first_steps[carrier] != step)
        return 0;
    return creal(receiver->carriers.list[carrier].gram[0]);
}

void mimosm_spectral_design(mimosm_optimum_receiver *receiver, const double complex *vectors,
                            const double *variances)
{
    const mimosm_spectral *s = &receiver->spectral;
    const mimosm_trellis_code *code = receiver->viterbi.code;
    const size_t n = code->n_tx, links = receiver->links, carriers = receiver->carriers.count;
    const size_t steps = receiver->search == MIMOSM_SPECTRAL_SEARCH ? receiver->viterbi.steps : 0;
    for (size_t i = 0; i < n * n; i++)
        s->back[i] = (mimosm_complex)conj(vectors[i]);
    for (size_t i = 0; steps && i < code->n_labels * code->slots * n; i++) {
        double complex sum = 0;
        for (size_t a = 0; a < n; a++)
            sum += conj(code->values.points[i - i % n + a]) * vectors[a * n + i % n];
        s->points[i] = (mimosm_complex)(sum / s->energy);
    }
    for (size_t link = 0; link < links; link++) {
        for (size_t i = 0; i < s->rank * s->rank; i++)
            s->covariance[i] = i % (s->rank + 1) ? 0 : variances[link];
        for (size_t k = 0; s->pilots_first && k < carriers; k++)
            observe(s, k, creal(receiver->carriers.list[k].gram[0]), k * links + link);
        for (size_t step = 0; step < steps; step++) {
            const double pilots = pilots_with(receiver, step);
            s->shares[step] = (float)(pilots / (pilots + s->energy));
            observe(s, receiver->carrier_of[step * code->slots], pilots + s->energy,
                    (carriers + step) * links + link);
        }
    }
}
