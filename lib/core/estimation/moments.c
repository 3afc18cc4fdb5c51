/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/moments.h"

#include "base/check.h"
#include "base/linalg.h"

#include <complex.h>
#include <math.h>
#include <string.h>

bool mimosm_moments_init(mimosm_moments *moments, mimosm_pool *pool,
                         const mimosm_soundings *soundings, size_t n_rx, mimosm_error *error)
{
    const size_t n_tx = soundings->grid->n_tx, size = sizeof(double complex);
    *moments = (mimosm_moments){n_rx,
                                n_tx,
                                soundings->count,
                                mimosm_pool_alloc(pool, soundings->count * n_rx * n_tx, size),
                                mimosm_pool_alloc(pool, n_rx * n_rx, size),
                                mimosm_pool_alloc(pool, n_tx * n_tx, size)};
    return mimosm_pool_ok(pool, error);
}

static size_t entries_of(const mimosm_moments *m) { return m->count * m->n_rx * m->n_tx; }

static void clear(const mimosm_moments *m)
{
    memset(m->means, 0, entries_of(m) * sizeof *m->means);
    memset(m->rx, 0, m->n_rx * m->n_rx * sizeof *m->rx);
    memset(m->tx, 0, m->n_tx * m->n_tx * sizeof *m->tx);
}

bool mimosm_learner_init(mimosm_learner *learner, mimosm_pool *pool,
                         const mimosm_soundings *soundings, size_t n_rx, mimosm_training options,
                         mimosm_error *error)
{
    *learner = (mimosm_learner){.soundings = soundings, .options = options};
    if (!soundings->complete)
        return mimosm_fail(error, "the pilots of grid cannot tell the transmit antennas apart, so "
                                  "nothing can be learned from them");
    if (!mimosm_moments_init(&learner->sums, pool, soundings, n_rx, error))
        return false;
    const size_t entries = entries_of(&learner->sums),
                 widest = n_rx > learner->sums.n_tx ? n_rx : learner->sums.n_tx;
    if (options.window && !mimosm_check_int(error, "window, unless it is 0,", options.window, 2,
                                            (int64_t)((1 << 24) / entries)))
        return false;
    learner->latest =
        mimosm_pool_alloc(pool, ((size_t)options.window + 1) * entries, sizeof *learner->latest);
    learner->scratch = mimosm_pool_alloc(pool, widest * widest, sizeof *learner->scratch);
    return mimosm_pool_ok(pool, error);
}

/* Adds `share` times HHᴴ and HᴴH of each sounding's matrix. */
static void add_products(const mimosm_moments *to, const double complex *h, double share)
{
    const size_t n_rx = to->n_rx, n_tx = to->n_tx;
    for (size_t k = 0; k < to->count; k++, h += n_rx * n_tx) {
        for (size_t a = 0; a < n_rx; a++)
            for (size_t b = 0; b < n_rx; b++)
                to->rx[a * n_rx + b] += share * mimosm_inner(n_tx, 1, h + b * n_tx, h + a * n_tx);
        for (size_t a = 0; a < n_tx; a++)
            for (size_t b = 0; b < n_tx; b++)
                to->tx[a * n_tx + b] += share * mimosm_inner(n_rx, n_tx, h + a, h + b);
    }
}

static void accumulate(const mimosm_moments *sums, const double complex *h)
{
    for (size_t i = 0; i < entries_of(sums); i++)
        sums->means[i] += h[i];
    add_products(sums, h, 1);
}

static double complex *estimates_of(const mimosm_learner *learner, uint64_t frame)
{
    return learner->latest +
           frame % ((uint64_t)learner->options.window + 1) * entries_of(&learner->sums);
}

void mimosm_learner_add(mimosm_learner *learner, const mimosm_complex *const *rx, size_t first)
{
    const mimosm_moments *sums = &learner->sums;
    double complex *estimates = estimates_of(learner, learner->frames), *h = estimates;
    memset(estimates, 0, entries_of(sums) * sizeof *h);
    for (const mimosm_sounding *s = learner->soundings->list;
         s < learner->soundings->list + sums->count; s++)
        for (size_t r = 0; r < sums->n_rx; r++, h += sums->n_tx)
            for (size_t pilot = 0; pilot < s->count; pilot++)
                for (size_t a = 0; a < sums->n_tx; a++)
                    h[a] += rx[r][first + s->elements[pilot]] * s->weights[pilot * sums->n_tx + a];
    const double energy = creal(mimosm_inner(entries_of(sums), 1, estimates, estimates));
    if (!(energy > 0 && energy < 1e30))
        return;
    learner->frames++;
    if (!learner->options.window)
        accumulate(sums, estimates);
}

static void pool_means(const mimosm_moments *m, const double complex *phasors)
{
    const size_t links = m->n_rx * m->n_tx;
    for (size_t link = 0; link < links; link++) {
        double complex mean = 0;
        for (size_t k = 0; k < m->count; k++)
            mean += m->means[k * links + link] * conj(phasors[k]) / (double)m->count;
        for (size_t k = 0; k < m->count; k++)
            m->means[k * links + link] = mean * phasors[k];
    }
}

/* An estimate's noise N has E[NᴴN] = n_rx·N0·A and E[NNᴴ] = N0·tr(A)·I, for A = (XXᴴ)⁻¹. */
static void remove_noise(const mimosm_moments *m, const mimosm_soundings *soundings,
                         double noise_var)
{
    for (size_t k = 0; k < m->count; k++) {
        for (size_t i = 0; i < m->n_tx * m->n_tx; i++) {
            const double complex share =
                soundings->list[k].inverse[i] * noise_var / (double)m->count;
            m->tx[i] -= share * (double)m->n_rx;
            for (size_t r = 0; i % (m->n_tx + 1) == 0 && r < m->n_rx; r++)
                m->rx[r * (m->n_rx + 1)] -= creal(share);
        }
    }
}

/* Drops negative eigenvalues. */
static void make_covariance(size_t n, double complex *matrix, bool unit_trace,
                            double complex *vectors)
{
    double values[MIMOSM_MAX_ANTENNAS], sum = 0;
    const bool found = mimosm_small_eigen(n, matrix, values, vectors);
    for (size_t i = 0; i < n; i++)
        sum += values[i] = found ? fmax(values[i], 0) : 0;
    for (size_t i = 0; unit_trace && sum > 0 && i < n; i++)
        values[i] /= sum;
    mimosm_from_eigen(n, vectors, values, matrix);
}

uint64_t mimosm_learner_estimate(mimosm_learner *learner, double noise_var,
                                 const double complex *phasors, mimosm_moments *moments)
{
    const mimosm_moments *sums = &learner->sums;
    const uint64_t window = (uint64_t)learner->options.window;
    const uint64_t frames = window && window < learner->frames ? window : learner->frames;
    if (frames < 2)
        return frames;
    if (window)
        clear(sums);
    for (uint64_t frame = learner->frames - frames; window && frame < learner->frames; frame++)
        accumulate(sums, estimates_of(learner, frame));

    const double share = 1 / ((double)(frames - learner->options.debias) * (double)sums->count);
    for (size_t i = 0; i < entries_of(sums); i++)
        moments->means[i] = sums->means[i] / (double)frames;
    if (phasors)
        pool_means(moments, phasors);
    for (size_t i = 0; i < sums->n_rx * sums->n_rx; i++)
        moments->rx[i] = sums->rx[i] * share;
    for (size_t i = 0; i < sums->n_tx * sums->n_tx; i++)
        moments->tx[i] = sums->tx[i] * share;
    add_products(moments, moments->means, -share * (double)frames);
    if (learner->options.debias)
        remove_noise(moments, learner->soundings, noise_var);
    make_covariance(sums->n_rx, moments->rx, false, learner->scratch);
    make_covariance(sums->n_tx, moments->tx, true, learner->scratch);
    return frames;
}

void mimosm_learner_reset(mimosm_learner *learner)
{
    learner->frames = 0;
    clear(&learner->sums);
}
