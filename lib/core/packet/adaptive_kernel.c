/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/lanes_io.h"
#include "packet/adaptive_channel.h"

/* A link counts as at least this strong against the noise, and its estimate as no better. */
static const float least_snr = 0.1F, least_error = 1e-6F;

float KERNEL(mimosm_adaptive_smooth)(const adaptive_filter *filter, const mimosm_complex *x,
                                     float noise, mimosm_complex *estimate)
{
    const size_t count = filter->count;
    vc modes[ADAPTIVE_ROW / LANES];
    vf energy = vf_set(0);
    for (size_t m = 0; m < count; m += LANES) {
        vc sum = vc_zero();
        for (size_t i = 0; i < count; i++)
            sum = vc_add_scaled(sum, vc_set(x[i]), vf_load(filter->vectors[i] + m));
        modes[m / LANES] = sum;
        energy = vc_add_norm(energy, sum);
    }
    const float power = fmaxf(vf_total(energy) / (float)count - noise, least_snr * noise);
    _Alignas(vf) mimosm_complex shrunk[ADAPTIVE_ROW];
    vf total = vf_set(0);
    for (size_t m = 0; m < count; m += LANES) {
        const vf variance = power * vf_load(filter->values + m) + noise, gain = power / variance;
        vc_store(shrunk + m, 1, LANES, vc_scale(modes[m / LANES], gain));
        total += estimate ? gain * vf_load(filter->shares + m)
                          : vc_norm(modes[m / LANES]) / variance + vf_log(variance / noise);
    }
    if (!estimate)
        return vf_total(total);
    for (size_t k = 0; k < ADAPTIVE_WIDTH; k += LANES) {
        vc sum = vc_zero();
        for (size_t m = 0; m < count; m++)
            sum = vc_add_scaled(sum, vc_set(shrunk[m]), vf_load(filter->spread[m] + k));
        vc_store(estimate + k, 1, LANES, sum);
    }
    return power * fmaxf(1 - vf_total(total), least_error);
}

void KERNEL(mimosm_adaptive_interpolate)(const adaptive_channel *channel, size_t index)
{
    enum { HALF = LANES / 2, VECTORS = (ADAPTIVE_WIDTH + HALF - 1) / HALF };
    const size_t links = channel->n_rx * channel->n_tx;
    for (size_t link = 0, a = 0; link < links; link++, a = a + 1 < channel->n_tx ? a + 1 : 0) {
        const float *weights = channel->weights[index][a / 2];
        vf sums[VECTORS] = {{0}};
        for (size_t tap = 0; tap < channel->taps; tap++) {
            const mimosm_complex *h = channel->estimates[(channel->first_tap + tap) * links + link];
            for (size_t v = 0; v < VECTORS; v++)
                sums[v] += weights[tap] * vf_load(h + v * HALF);
        }
        for (size_t v = 0; v < VECTORS; v++)
            vf_store(channel->now[link] + v * HALF, sums[v]);
    }
}

void KERNEL(mimosm_adaptive_scale)(const adaptive_channel *channel, size_t symbol,
                                   mimosm_complex phasor, float error, mimosm_complex *const *rx,
                                   mimosm_complex *csi, size_t first)
{
    const size_t n_tx = channel->n_tx, links = channel->n_rx * n_tx;
    const float misfit = fmaxf(channel->misfit, 1);
    vf columns[2 * MIMOSM_ADAPTIVE_MAX_RX * MIMOSM_ADAPTIVE_MAX_TX];
    for (size_t k = 0; k < ADAPTIVE_DATA; k += LANES) {
        for (size_t r = 0; r < channel->n_rx; r++) {
            const vf noise = vf_load(channel->noises[r] + k) + error * channel->power[r];
            const vf gain = 1 / vf_sqrt(misfit * noise);
            const vc y = vc_load(channel->grid + r * channel->stride + symbol * ADAPTIVE_WIDTH + k,
                                 1, LANES);
            vc_store(rx[r] + first + k, 1, LANES, vc_scale(vc_mul(y, vc_set(phasor)), gain));
            for (size_t link = r * n_tx; link < (r + 1) * n_tx; link++) {
                const vc h = vc_scale(vc_load(channel->now[link] + k, 1, LANES), gain);
                columns[2 * link] = h.re;
                columns[2 * link + 1] = h.im;
            }
        }
        store_rows((float *)(csi + (first + k) * links), 2 * links, LANES, columns);
    }
}
