/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "base/linalg.h"
#include "base/pool.h"
#include "interference/genie.h"

#include <complex.h>
#include <math.h>

enum { MOST = MIMOSM_MAX_IRC_ANTENNAS, MOST_TX = 8 };

static double square(double complex x) { return creal(x) * creal(x) + cimag(x) * cimag(x); }

bool mimosm_irc_sinr(int n_rx, const mimosm_complex_double *h, const mimosm_complex_double *assumed,
                     const mimosm_complex_double *actual, double noise_var, double *sinr,
                     mimosm_error *error)
{
    const size_t n = (size_t)n_rx;
    if (!mimosm_check_int(error, "n_rx", n_rx, 1, MOST) ||
        !mimosm_check_real(error, "noise_var", noise_var, 1e-30, 1e30) ||
        !mimosm_check_finite(error, "h", h, n) ||
        !mimosm_check_finite(error, "assumed", assumed, n) ||
        !mimosm_check_finite(error, "actual", actual, n))
        return false;
    const double complex share =
        mimosm_inner(n, 1, assumed, h) / (noise_var + creal(mimosm_inner(n, 1, assumed, assumed)));
    double complex w[MOST];
    for (size_t r = 0; r < n; r++)
        w[r] = h[r] - share * assumed[r];
    const double rest =
        square(mimosm_inner(n, 1, w, actual)) + noise_var * creal(mimosm_inner(n, 1, w, w));
    *sinr = rest > 0 ? square(mimosm_inner(n, 1, w, h)) / rest : 0;
    return true;
}

static bool check_block(const mimosm_genie_block *block, mimosm_error *error)
{
    return mimosm_check_given(error, "block", block) &&
           mimosm_check_int(error, "n_rx", block->n_rx, 1, MOST) &&
           mimosm_check_int(error, "the antennas of wanted", block->n_tx, 1, MOST_TX / 2) &&
           mimosm_check_int(error, "the antennas of interfering", block->neighbour_n_tx, 1,
                            MOST_TX / 2) &&
           mimosm_check_int(error, "the points of wanted", (int64_t)block->n_wanted, 1, 1024) &&
           mimosm_check_int(error, "the points of interfering", (int64_t)block->n_interfering, 1,
                            1024) &&
           mimosm_check_real(error, "noise_var", block->noise_var, 1e-30, 1e30) &&
           mimosm_check_real(error, "interferer_var", block->interferer_var, 1e-30, 1e30);
}

/* C, the covariance of a row of both cells' channel given the known elements; and M, the mean. */
static void learn_channel(const mimosm_genie_block *block, size_t n, double complex *c,
                          double complex *mean)
{
    const size_t known = block->n_known;
    double complex precision[MOST_TX * MOST_TX], seen[MOST * MOST_TX], columns[MOST_TX * MOST_TX];
    for (size_t j = 0; j < n; j++) {
        const double complex *sent = block->known_tx + j * known;
        for (size_t i = 0; i < n; i++) {
            precision[i * n + j] =
                mimosm_inner(known, 1, sent, block->known_tx + i * known) / block->noise_var;
            columns[j * n + i] = i == j;
        }
        precision[j * n + j] += j < (size_t)block->n_tx ? 1 : 1 / block->interferer_var;
        for (size_t r = 0; r < (size_t)block->n_rx; r++)
            seen[r * n + j] =
                mimosm_inner(known, 1, sent, block->known_rx + r * known) / block->noise_var;
    }
    mimosm_solve_small(n, precision, n, columns);
    for (size_t i = 0; i < n * n; i++)
        c[i] = conj(columns[i]);
    mimosm_matrix_product((size_t)block->n_rx, n, n, seen, c, mean);
}

bool mimosm_irc_genie(const mimosm_genie_block *block, const mimosm_complex *rx, size_t count,
                      uint16_t *labels, mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!check_block(block, error) || !mimosm_choose_isa(&isa, error))
        return false;
    mimosm_pool pool = {0};
    const size_t own = (size_t)block->n_tx, other = (size_t)block->neighbour_n_tx, n = own + other,
                 n_rx = (size_t)block->n_rx;
    mimosm_hypothesis *pairs =
        mimosm_pool_alloc(&pool, block->n_wanted * block->n_interfering, sizeof *pairs);
    if (!mimosm_pool_ok(&pool, error))
        return false;
    double complex c[MOST_TX * MOST_TX], mean[MOST * MOST_TX];
    learn_channel(block, n, c, mean);
    for (size_t p = 0; p < block->n_wanted * block->n_interfering; p++) {
        double complex u[MOST_TX], cu[MOST_TX], y[MOST];
        for (size_t a = 0; a < n; a++)
            u[a] = a < own ? block->wanted[p / block->n_interfering * own + a]
                           : block->interfering[p % block->n_interfering * other + a - own];
        mimosm_matrix_product(n, n, 1, c, u, cu);
        mimosm_matrix_product(n_rx, n, 1, mean, u, y);
        const double s = block->noise_var + creal(mimosm_inner(n, 1, u, cu));
        pairs[p].inverse = (float)(1 / s);
        pairs[p].log_scale = (float)((double)n_rx * log(s));
        for (size_t r = 0; r < n_rx; r++)
            pairs[p].mean[r] = (mimosm_complex)y[r];
    }
    PICK_KERNEL(mimosm_genie_decide, isa)(block, pairs, rx, count, labels);
    mimosm_pool_free(&pool);
    return true;
}
