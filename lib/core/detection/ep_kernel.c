/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Expectation propagation (Céspedes, Olmos, Sánchez-Fernández and Pérez-Cruz, 2014).
 *
 * Each coordinate's constellation is stood in for by a Gaussian, the "site". What the samples and
 * all other sites say of the coordinate is its "cavity". Both are exp(shift·x − precision·x²/2).
 *
 * MMSE-PIC (Studer, Fateh and Seethaler, 2011) finds the cavities once, from circular sites that
 * have the means and variances of the priors. */
#include "detection/gram_lanes.h"
#include "detection/large_lanes.h"
#include "detection/slicer_lanes.h"

typedef struct {
    vf precision, shift;
} gaussian;

/* A cavity is the difference of two precisions, so its site must not be too much the larger. */
static const float most_certainty = 1e3F;
static const float least_noise = 1e-6F;

/* With A = G/noise + the sites = L·D·Lᵀ, it needs A⁻¹'s diagonal and one solution. */
static void find_cavities(const mimosm_large_detector *detector, const vf *restrict gram,
                          const vf *z, const gaussian *sites, gaussian *cavities)
{
    const size_t n = 2 * detector->n_tx;
    vf *restrict a = detector->work;
    vf inverse[MIMOSM_MAX_COORDINATES], u[MIMOSM_MAX_COORDINATES], row[MIMOSM_MAX_COORDINATES];
    for (size_t i = 0; i < n; i++) {
        vf *l = a + i * n, pivot = gram[i * n + i], solved = z[i] + sites[i].shift;
        for (size_t j = 0; j < i; j++) {
            vf sum = gram[i * n + j];
            UNROLL
            for (size_t k = 0; k < j; k++)
                sum -= row[k] * a[j * n + k];
            row[j] = sum;
            l[j] = sum * inverse[j];
            pivot -= sum * l[j];
            solved -= l[j] * u[j];
        }
        inverse[i] = 1 / (vf_max(pivot, vf_set(0)) + sites[i].precision);
        u[i] = solved;
    }
    for (size_t c = 0; c < n; c++) { /* column c of L⁻¹ */
        vf variance = inverse[c], mean = inverse[c] * u[c];
        for (size_t i = c + 1; i < n; i++) {
            vf sum = -a[i * n + c];
            UNROLL
            for (size_t k = c + 1; k < i; k++)
                sum -= a[i * n + k] * row[k];
            row[i] = sum;
            variance += sum * sum * inverse[i];
            mean += sum * u[i] * inverse[i];
        }
        cavities[c] = (gaussian){vf_max(1 / variance - sites[c].precision, vf_set(0)),
                                 mean / variance - sites[c].shift};
    }
}

/* −ln P of each choice, less a constant. Returns the least. */
static vf score(const mimosm_level *level, const gaussian *cavities, const vf *costs, vf per_noise,
                vf *restrict scores)
{
    vf least = vf_set(INFINITY);
    for (size_t choice = 0; choice < level->size; choice++) {
        vf sum = costs[level->first_cost + choice] * per_noise;
        for (unsigned c = 0; c < level->coordinates; c++) {
            const gaussian *cavity = cavities + level->first + c;
            const float x = level->values[c][choice];
            sum += cavity->precision * (x * x / 2) - cavity->shift * x;
        }
        scores[choice] = sum;
        least = vf_min(sum, least);
    }
    return least;
}

typedef struct {
    vf mean, variance;
} moments;

/* Of each coordinate of a level. It spoils the scores. */
INLINE void find_moments(const mimosm_level *level, vf *restrict scores, vf least, moments *found)
{
    vf total = vf_set(0);
    for (size_t choice = 0; choice < level->size; choice++) {
        scores[choice] = vf_exp(vf_max(least - scores[choice], vf_set(-40)));
        total += scores[choice];
    }
    const vf share = 1 / total;
    for (unsigned c = 0; c < level->coordinates; c++) {
        vf mean = vf_set(0), variance = vf_set(0);
        for (size_t choice = 0; choice < level->size; choice++)
            mean += scores[choice] * share * level->values[c][choice];
        for (size_t choice = 0; choice < level->size; choice++) {
            const vf miss = mean - level->values[c][choice];
            variance += scores[choice] * share * miss * miss;
        }
        found[c] = (moments){mean, variance};
    }
}

/* Moves the sites towards those that give the posterior's mean and variance. One that would need a
 * negative precision stays. */
static void match(const mimosm_level *level, const gaussian *cavities, vf *restrict scores,
                  vf least, float damping, gaussian *sites)
{
    moments found[2];
    find_moments(level, scores, least, found);
    for (unsigned c = 0; c < level->coordinates; c++) {
        const vf mean = found[c].mean, variance = found[c].variance;
        const gaussian cavity = cavities[level->first + c];
        gaussian *site = sites + level->first + c;
        const vf precision =
            vf_min(1 / variance, most_certainty * (cavity.precision + 1 / level->peak));
        const vmask usable = vf_less(cavity.precision, precision);
        site->precision +=
            vf_keep(usable, (precision - cavity.precision - site->precision) * (1 - damping));
        site->shift +=
            vf_keep(usable, (mean * precision - cavity.shift - site->shift) * (1 - damping));
    }
}

/* Inverts in place. Scaled by a diagonal, the matrix is positive definite, so it needs no exchange
 * of rows, and its pivots are real and at least `least`. */
static void invert(vc *restrict a, size_t n, vf least)
{
    for (size_t k = 0; k < n; k++) {
        vc *row = a + k * n;
        const vf inverse = 1 / vf_max(row[k].re, least);
        row[k] = vc_set(1);
        for (size_t j = 0; j < n; j++)
            row[j] = vc_scale(row[j], inverse);
        for (size_t i = 0; i < n; i++) {
            if (i == k)
                continue;
            const vc factor = a[i * n + k];
            a[i * n + k] = vc_zero();
            for (size_t j = 0; j < n; j++)
                a[i * n + j] = vc_sub_mul(a[i * n + j], factor, row[j]);
        }
    }
}

/* With the priors' means s and variances v, W = (G·diag(v) + N)⁻¹ and μ = diag(WG), stream i sees
 * s + W(z − Gs)/μ in noise of the variance 1/μ − v. That equals N·W_ii/μ, in which nothing cancels.
 */
static void cancel_in_parallel(const mimosm_large_detector *detector, const large_problem *problem,
                               vf per_prior, gaussian *cavities)
{
    const size_t n = detector->n_tx;
    const vf noise = 2 * vf_max(problem->noise, vf_set(least_noise));
    const vc *gram = problem->gram;
    vf *scores = detector->candidates;
    moments parts[MIMOSM_MAX_COORDINATES];
    for (size_t l = 0; l < detector->n_levels; l++) {
        const mimosm_level *level = &detector->levels[l];
        find_moments(level, scores, score(level, cavities, problem->costs, per_prior, scores),
                     parts + level->first);
    }
    vc *w = detector->work, residual[MIMOSM_MAX_STREAMS];
    for (size_t i = 0; i < n; i++) {
        residual[i] = problem->z[i];
        for (size_t j = 0; j < n; j++) {
            const moments *re = parts + 2 * j, *im = re + 1;
            residual[i] = vc_sub_mul(residual[i], gram[i * n + j], (vc){re->mean, im->mean});
            w[i * n + j] = vc_scale(gram[i * n + j], re->variance + im->variance);
        }
        w[i * n + i].re += noise;
    }
    invert(w, n, noise);
    for (size_t i = 0; i < n; i++) {
        vc gain = vc_zero(), filtered = vc_zero();
        for (size_t j = 0; j < n; j++) {
            gain = vc_add_mul(gain, w[i * n + j], gram[j * n + i]);
            filtered = vc_add_mul(filtered, w[i * n + j], residual[j]);
        }
        const vf scale = 2 / (noise * w[i * n + i].re),
                 precision = vf_max(gain.re, vf_set(0)) * scale;
        cavities[2 * i] =
            (gaussian){precision, parts[2 * i].mean * precision + filtered.re * scale};
        cavities[2 * i + 1] =
            (gaussian){precision, parts[2 * i + 1].mean * precision + filtered.im * scale};
    }
}

static void propagate(const mimosm_large_detector *detector, const large_problem *problem,
                      vf per_prior, gaussian *cavities)
{
    const size_t n = detector->n_tx;
    const vf per_noise = 1 / vf_max(problem->noise, vf_set(least_noise));
    vf *gram = detector->couplings, *scores = detector->candidates, z[MIMOSM_MAX_COORDINATES];
    gaussian sites[MIMOSM_MAX_COORDINATES];
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j <= i; j++)
            store_real_form(gram + 2 * i * 2 * n + 2 * j, 2 * n,
                            vc_scale(problem->gram[i * n + j], per_noise));
        z[2 * i] = problem->z[i].re * per_noise;
        z[2 * i + 1] = problem->z[i].im * per_noise;
    }
    memset(sites, 0, 2 * n * sizeof *sites);
    const mimosm_level *end = detector->levels + detector->n_levels;
    for (int iteration = 0; iteration < detector->config.effort; iteration++) {
        for (const mimosm_level *level = detector->levels; level < end; level++)
            match(level, cavities, scores,
                  score(level, cavities, problem->costs, per_prior, scores),
                  iteration ? (float)detector->config.damping : 0, sites);
        find_cavities(detector, gram, z, sites, cavities);
    }
}

void KERNEL(mimosm_run_ep)(const mimosm_large_detector *detector, const large_problem *problem,
                           vf *margins)
{
    const vf per_prior = 1 / vf_max(problem->noise, vf_set(1e-30F));
    vf *scores = detector->candidates;
    gaussian cavities[MIMOSM_MAX_COORDINATES];
    memset(cavities, 0, 2 * detector->n_tx * sizeof *cavities);
    if (detector->config.method == MIMOSM_LARGE_EP)
        propagate(detector, problem, per_prior, cavities);
    else
        cancel_in_parallel(detector, problem, per_prior, cavities);
    const mimosm_level *end = detector->levels + detector->n_levels;
    for (const mimosm_level *level = detector->levels; level < end; level++) {
        score(level, cavities, problem->costs, per_prior, scores);
        for (unsigned bit = level->bits; bit-- > 0;) {
            const bit_minima least = fold_top_bit(scores, bit, no_minima());
            vf *margin = margins + level->first_bit + bit;
            *margin = least.of[0] - least.of[1];
            if (detector->out.soft)
                *margin = *margin * problem->noise -
                          (problem->priors ? problem->priors[level->first_bit + bit] : vf_set(0));
        }
    }
}
