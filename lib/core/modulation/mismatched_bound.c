/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The union bound for a detector that takes Ĥ = H + E as true. Karim 2019, section 3.4, corrected.
 *
 * On each receive antenna the residuals of x and x′ are a = n − e·x and b = h·(x − x′) + n − e·x′.
 * The error is Σ|b|² < Σ|a|², whose probability follows from α = P(|b|² < |a|²) for one antenna. */
#include "base/check.h"
#include "modulation/codebook_private.h"

#include <gnuradio/mimosm/core/union_bound.h>

#include <complex.h>
#include <math.h>

enum { MAX_BITS = 12 };

typedef struct {
    double sent, other, distance; /* squared lengths */
    double complex overlap;       /* x′ᴴx */
} pair;

/* In forms without cancellation at high SNR. */
static double exact_alpha(const pair *p, double noise, double error)
{
    const double a = noise + error * p->sent, b = p->distance + noise + error * p->other;
    const double parallel = creal(p->overlap * conj(p->overlap));
    const double determinant = a * p->distance + noise * error * p->distance +
                               error * error * fmax(p->sent * p->other - parallel, 0);
    const double gap = b - a, root = sqrt(gap * gap + 4 * determinant);
    return gap > 0 ? 2 * determinant / (root * (root + gap)) : (1 - gap / root) / 2;
}

static double thesis_alpha(const pair *p, double noise, double error)
{
    const double gain = (1 + error) * p->distance / (2 * (noise + error));
    return 1 / ((2 + gain) * (1 + sqrt(gain / (2 + gain))));
}

static double with_diversity(double alpha, int n_rx)
{
    double sum = 0, term = 1, power = 1;
    for (int i = 0; i < n_rx; i++) {
        sum += term;
        term *= (1 - alpha) * (n_rx + i) / (i + 1);
        power *= alpha;
    }
    return power * sum;
}

static pair compare(const double complex *x, const double complex *other, size_t n_tx)
{
    pair p = {0};
    for (size_t a = 0; a < n_tx; a++) {
        p.sent += creal(x[a] * conj(x[a]));
        p.other += creal(other[a] * conj(other[a]));
        p.distance += creal((x[a] - other[a]) * conj(x[a] - other[a]));
        p.overlap += conj(other[a]) * x[a];
    }
    return p;
}

static bool check(const mimosm_mismatch *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_given(error, "codebook", config->codebook) ||
        !mimosm_check_antennas(error, "n_rx", config->n_rx))
        return false;
    if (config->codebook->slots > 1 || config->codebook->bits > MAX_BITS)
        return mimosm_fail(
            error,
            "codebook \"%.40s\" must have one slot and at most %d bits for a bound with error_var",
            config->codebook->name, MAX_BITS);
    for (size_t i = 0; i < config->count; i++)
        if (!mimosm_check_real(error, "snr_db", config->snr_db[i], -200, 200) ||
            !mimosm_check_real(error, "error_var", config->error_var[i], 0, 1e20))
            return false;
    return true;
}

bool mimosm_mismatched_union_bound(const mimosm_mismatch *config, double *bounds,
                                   mimosm_error *error)
{
    if (!check(config, error))
        return false;
    const mimosm_codebook *codebook = config->codebook;
    const size_t size = (size_t)1 << codebook->bits, n_tx = codebook->n_tx;
    mimosm_pool pool = {0};
    const double complex *table = mimosm_codebook_tabulate(codebook, &pool);
    double *noises = mimosm_pool_alloc(&pool, config->count, sizeof *noises);
    const bool ok = mimosm_pool_ok(&pool, error);
    for (size_t i = 0; ok && i < config->count; i++) {
        noises[i] = pow(10, -config->snr_db[i] / 10);
        bounds[i] = 0;
    }
    for (size_t both = 0; ok && both < size * size; both++) {
        const size_t sent = both >> codebook->bits, other = both & (size - 1);
        const pair p = compare(table + sent * n_tx, table + other * n_tx, n_tx);
        const double weight = config->kind == MIMOSM_BIT_ERROR_RATE
                                  ? (double)__builtin_popcountl(sent ^ other) / codebook->bits
                                  : 1;
        for (size_t i = 0; sent != other && i < config->count; i++) {
            const double alpha = (config->approximate ? thesis_alpha : exact_alpha)(
                &p, noises[i], config->error_var[i]);
            bounds[i] += weight / (double)size * with_diversity(alpha, config->n_rx);
        }
    }
    mimosm_pool_free(&pool);
    return ok;
}
