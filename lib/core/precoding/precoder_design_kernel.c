/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lanes run across the matrices. */
#include "base/lanes_io.h"
#include "base/multiply_lanes.h"
#include "precoding/precoder_design.h"
#include "precoding/svd_lanes.h"
#include "precoding/thp_design_lanes.h"

INLINE void store_result(const mimosm_precoder_design *design, mimosm_complex *precoders,
                         size_t done, size_t count)
{
    const size_t entries = design->n_tx * design->streams;
    store_rows((float *)(precoders + done * entries), 2 * entries, lanes_left(done, count),
               design->result);
}

/* With Hᴴ = Q·U⁻¹, the inverse is Q·D⁻¹·Uᴴ. */
void KERNEL(mimosm_design_inverse)(const mimosm_precoder_design *design, const mimosm_complex *csi,
                                   mimosm_complex *precoders, size_t count)
{
    const size_t n = design->n_rx, n_tx = design->n_tx;
    const qr_factors qr = factors_of(&design->factors);
    vc *w = design->result;
    for (size_t done = 0; done < count; done += LANES) {
        load_adjoint(&design->factors, csi + done * n * n_tx, lanes_left(done, count));
        KERNEL(mimosm_thp_factor)(&design->factors, NULL);
        vf energy = vf_set(0);
        for (size_t a = 0; a < n_tx; a++) {
            vc *row = w + a * n;
            for (size_t k = 0; k < n; k++) {
                /* Zero forcing leaves a dead layer out; its inverse would be rounding error, and
                 * take all the power. */
                row[k] = vc_scale(qr.q[a * n + k],
                                  vf_keep(is_alive(&design->factors, k), qr.inverse[k]));
                for (size_t i = 0; i < k; i++)
                    row[i] = vc_add_mul(row[i], row[k], vc_conj(qr.u[i * n + k]));
            }
            for (size_t k = 0; k < n; k++)
                energy = vc_add_norm(energy, row[k]);
        }
        const vmask usable = vf_less(vf_set(1e-36F), energy) & vf_finite(energy);
        const vf scale = vf_sqrt((float)n / energy);
        for (size_t i = 0; i < n_tx * n; i++)
            w[i] = vc_select(usable, vc_scale(w[i], scale),
                             (vc){vf_set(i / n == i % n ? 1.0F : 0.0F), vf_set(0)});
        store_result(design, precoders, done, count);
    }
}

/* Loads H over its peak, and returns the peak. An H that is not finite counts as 0. */
static vf load_scaled(const mimosm_precoder_design *design, const mimosm_complex *csi, size_t done,
                      size_t count, vc *h)
{
    const size_t entries = design->n_rx * design->n_tx;
    load_rows((const float *)(csi + done * entries), 2 * entries, 2 * entries,
              lanes_left(done, count), (vf *)h);
    const vf peak = peak_of(h, entries);
    const vmask usable = vf_less(vf_set(1e-30F), peak);
    for (size_t i = 0; i < entries; i++)
        h[i] = vc_select(usable, vc_scale(h[i], 1 / peak), vc_zero());
    return vf_keep(usable, peak);
}

/* The place of each value among them, largest first. */
static void rank_values(const vf *values, size_t n, vf *places)
{
    for (size_t j = 0; j < n; j++) {
        places[j] = vf_set((float)j);
        for (size_t i = 0; i < n; i++) {
            if (i < j)
                places[j] -= vf_keep(vf_less(values[i], values[j]), vf_set(1));
            else
                places[j] += vf_keep(vf_less(values[j], values[i]), vf_set(1));
        }
    }
}

void KERNEL(mimosm_design_singular)(const mimosm_precoder_design *design, const mimosm_complex *csi,
                                    mimosm_complex *precoders, size_t count)
{
    const size_t n = design->n_tx;
    vc *v = design->vectors, row[MIMOSM_MAX_LAYERS];
    vf squares[MIMOSM_MAX_LAYERS], places[MIMOSM_MAX_LAYERS];
    for (size_t done = 0; done < count; done += LANES) {
        load_scaled(design, csi, done, count, design->work[0]);
        decompose(design->work[0], design->n_rx, n, v, squares);
        rank_values(squares, n, places);
        for (size_t a = 0; a < n; a++) {
            to_order(places, n, v + a * n, row);
            memcpy((vc *)design->result + a * design->streams, row, design->streams * sizeof *row);
        }
        store_result(design, precoders, done, count);
    }
}

/* The singular vector of H̄ with the most mean power. */
typedef struct {
    vc vector[MIMOSM_MAX_LAYERS];
    vf known, unknown; /* ‖H̄v‖², and vᴴCv */
} beam;

static void find_beam(const mimosm_precoder_design *design, vc *mean, vf power, beam *best)
{
    const size_t n = design->n_tx;
    vc *v = design->vectors, *spread = design->result;
    vf squares[MIMOSM_MAX_LAYERS], most = vf_set(-1);
    decompose(mean, design->n_rx, n, v, squares);
    transform(design->mean.spread, n, n, n, 1, v, spread);
    for (size_t j = 0; j < n; j++) {
        vc unknown = vc_zero();
        for (size_t a = 0; a < n; a++)
            unknown = vc_add_conj_mul(unknown, v[a * n + j], spread[a * n + j]);
        const vf known = squares[j] * power, total = known + (float)design->n_rx * unknown.re;
        const vmask better = vf_less(most, total);
        most = vf_max(total, most);
        best->known = vf_select(better, known, best->known);
        best->unknown = vf_select(better, vf_max(unknown.re, vf_set(0)), best->unknown);
        for (size_t a = 0; a < n; a++)
            best->vector[a] = vc_select(better, v[a * n + j], best->vector[a]);
    }
}

/* ‖H̄·weighted‖² */
static vf weighted_power(const mimosm_precoder_design *design, const vc *mean)
{
    const size_t n = design->n_tx;
    vf sum = vf_set(0);
    for (const vc *row = mean; row < mean + design->n_rx * n; row += n) {
        for (size_t j = 0; j < n; j++) {
            vc entry = vc_zero();
            for (size_t a = 0; a < n; a++)
                entry = vc_add_mul(entry, row[a], vc_set(design->mean.weighted[a * n + j]));
            sum = vc_add_norm(sum, entry);
        }
    }
    return sum;
}

void KERNEL(mimosm_design_from_mean)(const mimosm_precoder_design *design,
                                     const mimosm_complex *csi, mimosm_complex *precoders,
                                     size_t count)
{
    const mimosm_mean_design *plan = &design->mean;
    const size_t n = design->n_tx;
    const float n_tx = (float)n, n_rx = (float)design->n_rx;
    vc *mean = design->work[1], *w = design->result;
    for (size_t done = 0; done < count; done += LANES) {
        const vf peak =
            vf_min(load_scaled(design, csi, done, count, design->work[0]), vf_set(1e9F));
        transform(plan->forecast, n, 1, design->n_rx, n, design->work[0], mean);
        const vf fallback =
            plan->fallback_log + plan->snr * weighted_power(design, mean) * peak * peak;
        beam b = {0};
        find_beam(design, mean, peak * peak, &b);
        const vf bracket = 1 + plan->snr * n_tx * b.unknown;
        vmask steers = vf_less(vf_set(0), peak);
        if (plan->rule == MIMOSM_SWITCH_CHERNOFF)
            steers &=
                vf_less(fallback, n_rx * vf_log(bracket) + plan->snr * n_tx * b.known / bracket);
        else if (plan->rule == MIMOSM_SWITCH_SNR)
            steers &= vf_less(vf_set(plan->fallback_power), n_tx * (b.known + n_rx * b.unknown));
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j < n; j++)
                w[i * n + j] = vc_select(
                    steers,
                    vc_scale(vc_mul(b.vector[i], vc_conj(b.vector[j])), vf_set(sqrtf(n_tx))),
                    vc_set(plan->fallback[i * n + j]));
        store_result(design, precoders, done, count);
    }
}
