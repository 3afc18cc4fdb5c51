/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Joint refinement. Each pass guesses the codewords x, and then solves
 *
 *     H·(I + Σ x·xᴴ) = references + Σ y·xᴴ.
 *
 * EM puts the expectations under the weights exp(−‖y − Hx‖²/N) in place of x and x·xᴴ, with N the
 * mean of the least distances. */
#include "base/linalg.h"
#include "detection/cbdfb_lanes.h"
#include "detection/families_lanes.h"

#include <complex.h>

/* The first stretch that a phase ramp is fitted on. */
enum { FIRST_STRETCH = 4 };
/* The ramp over a frame is taken to have this standard deviation, which steadies short stretches.
 */
static const double ramp_spread = M_PI / 2;

/* Σ conj(a)·b over the batches, whose entries lie `a_step` and `b_step` apart. */
INLINE mimosm_complex correlate(const vc *a, size_t a_step, const vc *b, size_t b_step,
                                size_t count)
{
    vc sum = vc_zero();
    for (size_t done = 0; done < count; done += LANES, a += a_step, b += b_step)
        sum = vc_add_conj_mul(sum, *a, *b);
    return vc_total(sum);
}

static void guess_hard(const mimosm_cbdfb *receiver, size_t count)
{
    const mimosm_search *search = &receiver->hard_search;
    const size_t n = receiver->n_tx;
    vc *sent = receiver->refinement.sent, *x = sent;
    const vc *y = receiver->samples;
    spread_gram(receiver, search);
    for (size_t done = 0; done < count; done += LANES, x += n, y += receiver->n_rx) {
        decide(receiver, y, x);
        for (size_t a = 0; count - done < LANES && a < n; a++)
            x[a] = vc_select(in_use(done, count), x[a], vc_zero());
    }
    double complex *gram = receiver->refinement.gram;
    for (size_t a = 0; a < n; a++)
        gram[a * n + a] += correlate(sent + a, n, sent + a, n, count);
    for (size_t pair = 0; pair < search->n_pairs; pair++) {
        const size_t a = search->pairs[pair][0], c = search->pairs[pair][1];
        gram[c * n + a] = correlate(sent + c, n, sent + a, n, count);
    }
}

static void fill_energies(const mimosm_cbdfb *receiver)
{
    const mimosm_factor_lists *values = &receiver->refinement.families.values;
    for (size_t family = 0; family < receiver->refinement.families.count; family++) {
        float energy = 0;
        for (size_t r = 0; r < receiver->n_rx; r++) {
            float re = 0, im = 0;
            for (size_t i = values->starts[family]; i < values->starts[family + 1]; i++) {
                const mimosm_complex x = values->factors[i].weight;
                const mimosm_complex h =
                    receiver->channel[r * receiver->n_tx + values->factors[i].index];
                re += crealf(h) * crealf(x) - cimagf(h) * cimagf(x);
                im += crealf(h) * cimagf(x) + cimagf(h) * crealf(x);
            }
            energy += re * re + im * im;
        }
        receiver->refinement.energies[family] = energy / 2;
    }
}

/* Fills (‖y − Hx‖² − ‖y‖²)/2 in the order of the families' members, and returns the least. `z` is
 * conj(Hᴴy). */
INLINE vf list_metrics(const mimosm_refinement *r, const vc *z)
{
    const mimosm_factor_lists *members = &r->families.members;
    vf *restrict metrics = r->metrics, least = vf_set(INFINITY);
    for (size_t family = 0, i = 0; family < r->families.count; family++) {
        const vc along = weighted_sum(&r->families.values, family, z);
        for (; i < members->starts[family + 1]; i++) {
            const mimosm_complex phase = members->factors[i].weight;
            metrics[i] = r->energies[family] - along.re * crealf(phase) + along.im * cimagf(phase);
            least = vf_min(metrics[i], least);
        }
    }
    return least;
}

/* Fills `matched`, and returns N. */
static float find_noise(const mimosm_cbdfb *receiver, size_t count)
{
    const size_t n = receiver->n_tx, n_rx = receiver->n_rx;
    const vc *y = receiver->samples;
    vc *z = receiver->refinement.matched, sums = vc_zero();
    for (size_t done = 0; done < count; done += LANES, y += n_rx, z += n) {
        match(receiver, y, z);
        for (size_t a = 0; a < n; a++)
            z[a] = vc_conj(z[a]);
        vf energy = vf_set(0);
        for (size_t r = 0; r < n_rx; r++)
            energy = vc_add_norm(energy, y[r]);
        const vc own = {energy + 2 * list_metrics(&receiver->refinement, z), energy};
        sums = vc_add(sums, vc_select(in_use(done, count), own, vc_zero()));
    }
    const mimosm_complex total = vc_total(sums);
    return fmaxf(crealf(total), 1e-6F * cimagf(total) + 1e-20F) / (float)(count * n_rx);
}

/* Adds a batch's weights to each family's share, and fills its expected codewords. */
INLINE void weigh_batch(const mimosm_refinement *r, size_t n, const vc *z, float noise, vmask used,
                        vc *x)
{
    const mimosm_factor_lists *members = &r->families.members, *values = &r->families.values;
    vf *restrict weights = r->metrics, *restrict shares = r->shares, total = vf_set(0);
    const vf least = list_metrics(r, z);
    for (size_t i = 0; i < members->starts[r->families.count]; i++)
        total += weights[i] = vf_exp(vf_max((least - weights[i]) * (2 / noise), vf_set(-60)));
    const vf inverse = vf_keep(used, 1 / total);
    for (size_t a = 0; a < n; a++)
        x[a] = vc_zero();
    for (size_t family = 0, i = 0; family < r->families.count; family++) {
        vc mean = vc_zero();
        vf share = vf_set(0);
        for (; i < members->starts[family + 1]; i++) {
            mean = vc_add_scaled(mean, vc_set(members->factors[i].weight), weights[i]);
            share += weights[i];
        }
        shares[family] += share * inverse;
        mean = vc_scale(mean, inverse);
        for (size_t j = values->starts[family]; j < values->starts[family + 1]; j++)
            x[values->factors[j].index] =
                vc_add_mul(x[values->factors[j].index], mean, vc_set(values->factors[j].weight));
    }
}

static void guess_soft(const mimosm_cbdfb *receiver, size_t count)
{
    const mimosm_refinement *r = &receiver->refinement;
    const mimosm_factor_lists *values = &r->families.values;
    const size_t n = receiver->n_tx;
    fill_energies(receiver);
    const float noise = find_noise(receiver, count);
    vf *shares = memset(r->shares, 0, r->families.count * sizeof *shares);
    for (size_t done = 0, i = 0; done < count; done += LANES, i += n)
        weigh_batch(r, n, (const vc *)r->matched + i, noise, in_use(done, count),
                    (vc *)r->sent + i);
    for (size_t family = 0; family < r->families.count; family++) {
        const double share = vf_total(shares[family]);
        const mimosm_factor *first = values->factors + values->starts[family];
        for (const mimosm_factor *a = first; a < values->factors + values->starts[family + 1]; a++)
            for (const mimosm_factor *c = first; c <= a; c++)
                r->gram[a->index * n + c->index] += share * (conjf(a->weight) * c->weight);
    }
}

/* Fits H to the guesses, and returns the energy that it explains. */
static double fit_channel(const mimosm_cbdfb *receiver, size_t count)
{
    const mimosm_refinement *r = &receiver->refinement;
    const size_t n = receiver->n_tx, n_rx = receiver->n_rx;
    for (size_t row = 0; row < n_rx; row++)
        for (size_t a = 0; a < n; a++)
            r->cross[row * n + a] = receiver->references[row * n + a] +
                                    correlate((const vc *)r->sent + a, n,
                                              (const vc *)receiver->samples + row, n_rx, count);
    double explained = 0;
    if (receiver->hard_search.n_pairs) {
        explained = mimosm_solve_small(n, r->gram, n_rx, r->cross);
    } else {
        for (size_t a = 0; a < n; a++) {
            const double inverse = 1 / creal(r->gram[a * n + a]);
            for (double complex *x = r->cross + a; x < r->cross + n_rx * n; x += n) {
                explained += (creal(*x) * creal(*x) + cimag(*x) * cimag(*x)) * inverse;
                *x *= inverse;
            }
        }
    }
    for (size_t i = 0; i < n_rx * n; i++)
        receiver->channel[i] = (mimosm_complex)r->cross[i];
    return explained;
}

/* Sums over c = (Hx)ᴴy at the times t, in frames: Σ Re c·tⁱ, and Σ Im c·tⁱ. */
typedef struct {
    double weights[3], angles[2];
    double energy; /* of y */
} phase_sums;

static phase_sums sum_phases(const mimosm_cbdfb *receiver, size_t count)
{
    const size_t n = receiver->n_tx, n_rx = receiver->n_rx;
    const float step = 1 / (float)(n + receiver->block);
    const vc *y = receiver->samples, *x = receiver->refinement.sent;
    vc plain = vc_zero(), linear = vc_zero(), more = vc_zero();
    for (size_t done = 0; done < count; done += LANES, y += n_rx, x += n) {
        vc c = vc_zero();
        vf energy = vf_set(0);
        for (size_t r = 0; r < n_rx; r++) {
            c = vc_add_conj_mul(c, faded(receiver, r, x), y[r]);
            energy = vc_add_norm(energy, y[r]);
        }
        more.im += vf_keep(in_use(done, count), energy);
        c.re = vf_max(c.re, vf_set(0));
        const vf t = (vf_from_int((vi)vu_iota()) + (float)(n + done)) * step;
        plain = vc_add(plain, c);
        linear = vc_add_scaled(linear, c, t);
        more.re += c.re * t * t;
    }
    const mimosm_complex s0 = vc_total(plain), s1 = vc_total(linear), s2 = vc_total(more);
    phase_sums sums = {{crealf(s0), crealf(s1), crealf(s2)}, {cimagf(s0), cimagf(s1)}, cimagf(s2)};
    for (size_t a = 0; a < n; a++) {
        mimosm_complex c = 0;
        for (size_t i = a; i < n_rx * n; i += n) {
            c += conjf(receiver->channel[i]) * receiver->references[i];
            sums.energy += crealf(conjf(receiver->references[i]) * receiver->references[i]);
        }
        double power = 1;
        for (size_t i = 0; i < 3; i++) {
            sums.weights[i] += fmaxf(crealf(c), 0) * power;
            if (i < 2)
                sums.angles[i] += cimagf(c) * power;
            power *= (double)a * step;
        }
    }
    return sums;
}

/* Takes the ramp out of the first `count` samples. */
static void derotate(const mimosm_cbdfb *receiver, size_t count)
{
    const vc *from = receiver->refinement.unrotated;
    const double rate = -receiver->ramp / (2 * M_PI);
    vc *to = receiver->samples;
    for (size_t done = 0; done < count; done += LANES) {
        const vc phasor = vc_phasor(vf_from_int((vi)vu_iota()) * (float)rate +
                                    (float)(rate * (double)(receiver->n_tx + done)));
        for (size_t r = 0; r < receiver->n_rx; r++)
            *to++ = vc_mul(*from++, phasor);
    }
}

/* One Newton step for a phase and a slope. H takes the phase, and the ramp the slope. */
static void fit_ramp(mimosm_cbdfb *receiver, size_t count, double explained)
{
    const size_t n = receiver->n_tx, n_rx = receiver->n_rx;
    const double length = (double)(n + receiver->block);
    const phase_sums s = sum_phases(receiver, count);
    const double noise = fmax(s.energy - explained, 1e-6 * s.energy) / (double)(count * n_rx);
    const double prior = noise / (2 * ramp_spread * ramp_spread);
    const double curvature = s.weights[2] + prior,
                 pull = s.angles[1] - prior * receiver->ramp * length;
    const double determinant = s.weights[0] * curvature - s.weights[1] * s.weights[1];
    if (!(determinant > 1e-6 * s.weights[0] * curvature))
        return;
    const double slope = (s.weights[0] * pull - s.weights[1] * s.angles[0]) / determinant / length;
    const double phase = (curvature * s.angles[0] - s.weights[1] * pull) / determinant;
    if (!(fabs(receiver->ramp + slope) < M_PI))
        return;
    receiver->ramp += slope;
    const mimosm_complex shift = cexpf(I * (float)phase), step = cexpf(-I * (float)slope);
    for (size_t r = 0; r < n_rx; r++) {
        mimosm_complex phasor = 1;
        for (size_t i = r * n; i < (r + 1) * n; i++, phasor *= step) {
            receiver->channel[i] *= shift;
            receiver->references[i] *= phasor;
        }
    }
}

/* One pass over the first `count` codewords. */
static void refine_once(mimosm_cbdfb *receiver, size_t count)
{
    const size_t n = receiver->n_tx;
    double complex *gram = memset(receiver->refinement.gram, 0, n * n * sizeof *gram);
    for (size_t a = 0; a < n; a++)
        gram[a * n + a] = 1;
    if (receiver->refinement.weighs)
        guess_soft(receiver, count);
    else
        guess_hard(receiver, count);
    const double explained = fit_channel(receiver, count);
    if (receiver->config.track_phase) {
        fit_ramp(receiver, count, explained);
        derotate(receiver, 2 * count < receiver->block ? 2 * count : receiver->block);
    }
}

void KERNEL(mimosm_refine)(mimosm_cbdfb *receiver)
{
    const size_t block = receiver->block, n_rx = receiver->n_rx;
    memcpy(receiver->channel, receiver->references,
           n_rx * receiver->n_tx * sizeof *receiver->channel);
    if (receiver->config.track_phase && receiver->config.passes) {
        /* Far from the references the phase has moved too much for a guess, so the fit works its
         * way there in stretches of doubling length. */
        receiver->ramp = 0;
        memcpy(receiver->refinement.unrotated, receiver->samples,
               (block + LANES - 1) / LANES * n_rx * sizeof(vc));
        for (size_t count = FIRST_STRETCH; count < block; count *= 2)
            refine_once(receiver, count);
    }
    for (int pass = 0; pass < receiver->config.passes; pass++)
        refine_once(receiver, block);
}
