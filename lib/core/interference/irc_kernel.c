/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lanes run across pilots, then across windows, then across data elements. */
#include "interference/irc_private.h"
#include "interference/ldl_lanes.h"

enum { MOST = MIMOSM_MAX_IRC_ANTENNAS };

INLINE void gather_by(const float *from, size_t width, const uint32_t *places, vf *columns)
{
    const float *rows[LANES];
    for (unsigned lane = 0; lane < LANES; lane++)
        rows[lane] = from + places[lane] * width;
    gather_rows(rows, width, columns);
}

INLINE mimosm_pilot_powers residuals(const mimosm_irc *irc, size_t n_tx, size_t n_rx, vc *h,
                                     const mimosm_complex *const *rx, const mimosm_complex *csi)
{
    const vc *pilots = irc->pilots;
    vc sums = vc_zero();
    for (size_t done = 0; done < irc->n_pilots; done += LANES, pilots += n_tx) {
        const vmask used =
            vf_less(vf_from_int((vi)vu_iota()), vf_set((float)lanes_left(done, irc->n_pilots)));
        gather_by((const float *)csi, 2 * n_rx * n_tx, irc->ranked + done, (vf *)h);
        UNROLL
        for (size_t r = 0; r < n_rx; r++) {
            const vc y = vc_gather(rx[r], irc->ranked + done);
            vc v = y;
            for (size_t a = 0; a < n_tx; a++)
                v = vc_sub_mul(v, h[r * n_tx + a], pilots[a]);
            sums = vc_select(used, (vc){vc_add_norm(sums.re, y), vc_add_norm(sums.im, v)}, sums);
            vf_store(irc->residuals + 2 * r * irc->row + done, v.re);
            vf_store(irc->residuals + (2 * r + 1) * irc->row + done, v.im);
        }
    }
    const mimosm_complex means =
        vc_total(vc_scale(sums, vf_set(1 / (float)(irc->n_pilots * n_rx))));
    return (mimosm_pilot_powers){__real__ means, __imag__ means};
}

mimosm_pilot_powers KERNEL(mimosm_irc_residuals)(const mimosm_irc *irc,
                                                 const mimosm_complex *const *rx,
                                                 const mimosm_complex *csi)
{
    vc small[2];
    if (irc->n_tx == 1 && irc->n_rx == 2)
        return residuals(irc, 1, 2, small, rx, csi);
    return residuals(irc, irc->n_tx, irc->n_rx, irc->channel, rx, csi);
}

INLINE void factor_windows(const mimosm_irc *irc, size_t n, vf *f, size_t start, size_t length,
                           vf loading)
{
    const vf weight = vf_set(1 / (float)(length ? length : 1));
    ldl_start(f, n, loading);
    for (size_t j = start; j < start + length; j++) {
        vc v[MOST];
        UNROLL
        for (size_t r = 0; r < n; r++)
            v[r] = (vc){vf_load(irc->residuals + 2 * r * irc->row + j),
                        vf_load(irc->residuals + (2 * r + 1) * irc->row + j)};
        ldl_add(f, n, v, weight);
    }
}

/* λmin/λmax for two antennas, which is the determinant over λmax². */
INLINE vf inverse_condition(vf *f)
{
    const vf trace = vc_add_norm(vf_set(1), *ldl_at(f, 2, 1, 0)) * f[0] + f[1];
    const vf determinant = f[0] / trace * (f[1] / trace);
    const vf largest = 0.5F + vf_sqrt(vf_max(0.25F - determinant, vf_set(0)));
    return determinant / (largest * largest);
}

INLINE void factors(const mimosm_irc *irc, size_t n, vf *f, size_t length, float loading)
{
    const size_t starts = length ? irc->n_pilots - length + 1 : 1;
    for (size_t start = 0; start < starts; start += LANES) {
        vf added = vf_set(loading);
        if (n == 2 && length && irc->config.condition_loading) {
            factor_windows(irc, n, f, start, length, added * 1e-6F);
            added = inverse_condition(f);
        }
        factor_windows(irc, n, f, start, length, added);
        UNROLL
        for (size_t i = 0; i < n; i++)
            f[i] = 1 / vf_sqrt(f[i]);
        store_rows(irc->factors + start * n * n, n * n, LANES, f);
    }
}

void KERNEL(mimosm_irc_factors)(const mimosm_irc *irc, size_t length, float loading)
{
    vf small[4], large[MOST * MOST];
    if (irc->n_rx == 2)
        factors(irc, 2, small, length, loading);
    else
        factors(irc, irc->n_rx, large, length, loading);
}

/* Fills y and h, whitened. Returns the energy of y. */
INLINE vf whiten(size_t n_tx, size_t n, vf *f, vc *y, vc *h)
{
    vf energy = vf_set(0);
    ldl_forward(f, n, y, 1);
    for (size_t a = 0; a < n_tx; a++)
        ldl_forward(f, n, h + a, n_tx);
    UNROLL
    for (size_t r = 0; r < n; r++) {
        y[r] = vc_scale(y[r], f[r]);
        energy = vc_add_norm(energy, y[r]);
        for (size_t a = 0; a < n_tx; a++)
            h[r * n_tx + a] = vc_scale(h[r * n_tx + a], f[r]);
    }
    return energy;
}

INLINE void store_combined(size_t n, const vc *y, const vc *h, vf energy,
                           const mimosm_irc_output *output, size_t done, unsigned count)
{
    vc sum = vc_zero();
    vf gain = vf_set(0);
    UNROLL
    for (size_t r = 0; r < n; r++) {
        sum = vc_add_conj_mul(sum, h[r], y[r]);
        gain = vc_add_norm(gain, h[r]);
    }
    const vf variance = 1 / gain;
    const vmask valid = vf_less(vf_set(0), energy) & vf_finite(energy + gain + variance);
    vc_store(output->signals[0] + done, 1, count,
             vc_select(valid, vc_scale(sum, variance), vc_zero()));
    if (output->variances[0])
        vf_store_some(output->variances[0] + done, 1, count,
                      vf_select(valid, variance, vf_set(INFINITY)));
}

static void store_whitened(size_t n_tx, size_t n, vc *y, vc *h, vf energy,
                           const mimosm_irc_output *output, size_t done, unsigned count)
{
    const size_t links = n * n_tx;
    const vmask valid = vf_finite(energy) & vf_less(vf_set(-1), peak_of(h, links));
    for (size_t r = 0; r < n; r++)
        vc_store(output->signals[r] + done, 1, count, vc_select(valid, y[r], vc_zero()));
    for (size_t i = 0; i < links; i++)
        h[i] = vc_select(valid, h[i], vc_zero());
    if (output->csi)
        store_rows((float *)(output->csi + done * links), 2 * links, count, (const vf *)h);
}

typedef struct {
    size_t n_tx, n_rx;
    bool whitens;
} shape;

INLINE void combine(const mimosm_irc *irc, shape s, vf *f, vc *h, const uint32_t *starts,
                    const mimosm_complex *const *rx, const mimosm_complex *csi,
                    const mimosm_irc_output *output, size_t first, size_t total)
{
    for (size_t done = 0; done < total; done += LANES) {
        const uint32_t *elements = irc->data_elements + first + done;
        vc y[MOST];
        UNROLL
        for (size_t r = 0; r < s.n_rx; r++)
            y[r] = vc_gather(rx[r], elements);
        gather_by((const float *)csi, 2 * s.n_rx * s.n_tx, elements, (vf *)h);
        gather_by(irc->factors, s.n_rx * s.n_rx, starts + first + done, f);
        const vf energy = whiten(s.n_tx, s.n_rx, f, y, h);
        if (s.whitens)
            store_whitened(s.n_tx, s.n_rx, y, h, energy, output, done, lanes_left(done, total));
        else
            store_combined(s.n_rx, y, h, energy, output, done, lanes_left(done, total));
    }
}

void KERNEL(mimosm_irc_combine)(const mimosm_irc *irc, const uint32_t *starts,
                                const mimosm_complex *const *rx, const mimosm_complex *csi,
                                const mimosm_irc_output *output, size_t first, size_t count)
{
    const shape s = {irc->n_tx, irc->n_rx, irc->config.whiten || irc->n_tx > 1};
    vf small[4], large[MOST * MOST];
    vc pair[2];
    if (s.n_rx == 2 && !s.whitens)
        combine(irc, (shape){1, 2, false}, small, pair, starts, rx, csi, output, first, count);
    else
        combine(irc, s, large, irc->channel, starts, rx, csi, output, first, count);
}
