/* SPDX-License-Identifier: GPL-3.0-or-later */
/* With A the modes times the symbols, W the weights and C the modes' powers, the amplitudes solve
 * (AᴴWA + C⁻¹)·c = AᴴW·y. Random data make that matrix nearly diagonal, so few steps are enough. */
#include "base/lanes_io.h"
#include "base/multiply_lanes.h"
#include "estimation/data_aided.h"

enum { MOST_STEPS = 24 };
/* A step ends the search once the rest is this share of the estimate's own error. */
static const float close_enough = 0.02F;
/* A mode counts if the frame would show it at this SNR. */
static const float least_mode_snr = 0.03F;
/* Against the channel's power. Less is lost in rounding, or in the modes that were left out. */
static const float least_noise = 1e-6F;

/* The problem of one receive antenna, whose channel is scaled to a power of 1. */
typedef struct {
    const mimosm_data_aided *estimator;
    size_t n_tx, batches, modes;
    mimosm_complex *amplitudes, *residual, *direction, *image; /* [n_tx][modes] */
} aided_problem;

/* Writes one batch of the channel, and returns the sample that it predicts. */
INLINE vc synthesise(const aided_problem *p, const mimosm_complex *amplitudes, size_t batch, vc *h)
{
    const mimosm_data_aided *e = p->estimator;
    multiply((product){(const vc *)e->modes + batch * e->n_modes, 1, p->modes, amplitudes, p->n_tx,
                       p->modes, h, 1});
    vc sample = vc_zero();
    for (size_t a = 0; a < p->n_tx; a++)
        sample = vc_add_mul(sample, h[a], ((const vc *)e->symbols)[batch * p->n_tx + a]);
    return sample;
}

/* Gives each transmit antenna its share of a batch of samples. */
INLINE void share_out(const aided_problem *p, size_t batch, vc sample)
{
    const mimosm_data_aided *e = p->estimator;
    sample = vc_scale(sample, ((const vf *)e->weights)[batch]);
    for (size_t i = batch * p->n_tx; i < (batch + 1) * p->n_tx; i++)
        ((vc *)e->shares)[i] = vc_conj_mul(((const vc *)e->symbols)[i], sample);
}

/* AᴴW times the samples that were shared out. Four modes at once hide the latency of their sums. */
static void analyse(const aided_problem *p, mimosm_complex *amplitudes)
{
    const mimosm_data_aided *e = p->estimator;
    for (size_t first = 0; first < p->modes; first += 4)
        for (size_t a = 0; a < p->n_tx; a++) {
            const vc *modes = (const vc *)e->modes + first, *share = (const vc *)e->shares + a;
            vc sums[4] = {0};
            for (size_t batch = 0; batch < p->batches;
                 batch++, modes += e->n_modes, share += p->n_tx) {
                UNROLL
                for (size_t m = 0; m < 4; m++)
                    sums[m] = vc_add_conj_mul(sums[m], modes[m], *share);
            }
            for (size_t m = 0; m < 4 && first + m < p->modes; m++)
                amplitudes[a * p->modes + first + m] = vc_total(sums[m]);
        }
}

static float real_inner(mimosm_complex a, mimosm_complex b)
{
    return __real__ a * __real__ b + __imag__ a * __imag__ b;
}

static void solve(const aided_problem *p)
{
    const mimosm_data_aided *e = p->estimator;
    const size_t n = p->n_tx * p->modes;
    for (size_t batch = 0; batch < p->batches; batch++)
        share_out(p, batch, ((const vc *)e->samples)[batch]);
    analyse(p, p->residual);
    memset(p->amplitudes, 0, n * sizeof *p->amplitudes);
    memset(p->direction, 0, n * sizeof *p->direction);
    float before = INFINITY;
    for (int step = 0; step < MOST_STEPS; step++) {
        float rest = 0, curvature = 0;
        for (size_t i = 0; i < n; i++)
            rest += real_inner(p->residual[i], p->residual[i]) * e->diagonal[i];
        if (!(rest > close_enough * (float)n))
            break;
        for (size_t i = 0; i < n; i++)
            p->direction[i] = p->residual[i] * e->diagonal[i] + p->direction[i] * (rest / before);
        for (size_t batch = 0; batch < p->batches; batch++) {
            vc h[MIMOSM_MAX_ANTENNAS];
            share_out(p, batch, synthesise(p, p->direction, batch, h));
        }
        analyse(p, p->image);
        for (size_t a = 0, i = 0; a < p->n_tx; a++)
            for (size_t m = 0; m < p->modes; m++, i++) {
                p->image[i] += p->direction[i] / e->powers[m];
                curvature += real_inner(p->direction[i], p->image[i]);
            }
        for (size_t i = 0; i < n; i++) {
            p->amplitudes[i] += p->direction[i] * (rest / curvature);
            p->residual[i] -= p->image[i] * (rest / curvature);
        }
        before = rest;
    }
}

/* Loads one antenna's samples and their weights. NaN, infinity and silence get none. Fills the
 * diagonal, and returns the sum of the variances of its links' errors. */
static float load_antenna(const aided_problem *p, const mimosm_complex *rx, float scale,
                          float noise)
{
    const mimosm_data_aided *e = p->estimator;
    vf seen[MIMOSM_MAX_ANTENNAS];
    memset(seen, 0, p->n_tx * sizeof *seen);
    for (size_t batch = 0; batch < p->batches; batch++) {
        const vc y = vc_scale(vc_gather(rx, e->elements + batch * LANES), vf_set(1 / scale));
        const vmask valid = vf_less(vf_set(0), vc_norm(y)) & vf_finite(vc_norm(y));
        const vf weight = vf_keep(valid, 1 / (noise + vf_load(e->spreads + batch * LANES)));
        ((vc *)e->samples)[batch] = vc_select(valid, y, vc_zero());
        ((vf *)e->weights)[batch] = weight;
        for (size_t a = 0; a < p->n_tx; a++)
            seen[a] += weight * vc_norm(((const vc *)e->symbols)[batch * p->n_tx + a]);
    }
    float errors = 0;
    for (size_t a = 0; a < p->n_tx; a++) {
        const float precision = vf_total(seen[a]);
        for (size_t m = 0; m < p->modes; m++)
            errors += e->diagonal[a * p->modes + m] = 1 / (precision + 1 / e->powers[m]);
    }
    return errors;
}

static void write_antenna(const aided_problem *p, size_t r, float scale)
{
    const mimosm_data_aided *e = p->estimator;
    for (size_t i = 0; i < p->n_tx * p->modes; i++)
        p->amplitudes[i] *= scale;
    for (size_t batch = 0; batch < p->batches; batch++)
        synthesise(p, p->amplitudes, batch, (vc *)e->channel + (batch * e->n_rx + r) * p->n_tx);
}

/* The mean power of each receive antenna's links, from some of the matrices. */
static bool measure_powers(const mimosm_data_aided *e, const mimosm_complex *csi, float *powers)
{
    const size_t n_data = e->grid->n_data, count = n_data < 64 ? n_data : 64;
    for (size_t r = 0; r < e->n_rx; r++) {
        powers[r] = 0;
        for (size_t i = 0; i < count; i++) {
            const mimosm_complex *row =
                csi + (e->elements[i * n_data / count] * e->n_rx + r) * e->n_tx;
            for (size_t a = 0; a < e->n_tx; a++)
                powers[r] += real_inner(row[a], row[a]) / (float)(count * e->n_tx);
        }
        if (!isnormal(powers[r]))
            return false;
    }
    return true;
}

bool KERNEL(mimosm_estimate_aided)(const mimosm_data_aided *e, const mimosm_aided_frame *frame,
                                   mimosm_complex *csi, float *error_var)
{
    const size_t n_tx = e->n_tx, links = n_tx * e->n_rx, n = n_tx * e->n_modes;
    float powers[MIMOSM_MAX_ANTENNAS] = {0};
    if (!measure_powers(e, frame->csi, powers))
        return false;
    aided_problem p = {e,          n_tx,           e->places / LANES,  0,
                       e->vectors, e->vectors + n, e->vectors + 2 * n, e->vectors + 3 * n};
    for (size_t batch = 0; batch < p.batches; batch++)
        load_antennas((const mimosm_complex *const *)e->means, n_tx, batch * LANES, 1, LANES,
                      (vc *)e->symbols + batch * n_tx);
    *error_var = 0;
    for (size_t r = 0; r < e->n_rx; r++) {
        const float noise = fmaxf(frame->noise_var / powers[r], least_noise),
                    scale = sqrtf(powers[r]);
        const float weakest = least_mode_snr * noise * (float)n_tx / (float)e->places;
        for (p.modes = 1; p.modes < e->n_modes && e->powers[p.modes] > weakest;)
            p.modes++;
        *error_var +=
            load_antenna(&p, frame->rx[r] + frame->first, scale, noise) * powers[r] / (float)links;
        solve(&p);
        write_antenna(&p, r, scale);
    }
    for (size_t done = 0, n_data = e->grid->n_data; done < n_data; done += LANES)
        store_rows((float *)(csi + done * links), 2 * links, lanes_left(done, n_data),
                   (const vf *)e->channel + done / LANES * 2 * links);
    return true;
}
