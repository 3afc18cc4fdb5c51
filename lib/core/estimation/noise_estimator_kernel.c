/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/lanes_io.h"
#include "estimation/noise_estimator_private.h"

typedef struct {
    vf noise, gain, count;
} antenna_sums;

static void sum_residuals(const mimosm_noise_estimator *estimator, const mimosm_complex *const *rx,
                          const mimosm_complex *csi, size_t first, antenna_sums *sums)
{
    const size_t n_tx = estimator->grid->n_tx, links = estimator->n_rx * n_tx,
                 count = estimator->grid->values.n_pilots;
    const vc *sent = estimator->sent, *h = estimator->h;
    for (size_t pilot = 0; pilot < count; pilot += LANES, sent += n_tx) {
        const float *rows[LANES];
        for (size_t lane = 0; lane < LANES; lane++)
            rows[lane] = (const float *)(csi + (first + estimator->elements[pilot + lane]) * links);
        gather_rows(rows, 2 * links, estimator->h);
        const vmask in_use = vf_less(vf_from_int((vi)vu_iota()), vf_set((float)(count - pilot)));
        for (size_t r = 0; r < estimator->n_rx; r++) {
            vc rest = vc_gather(rx[r] + first, estimator->elements + pilot);
            vf gain = vf_set(0);
            for (size_t a = 0; a < n_tx; a++) {
                rest = vc_sub_mul(rest, h[r * n_tx + a], sent[a]);
                gain = vc_add_norm(gain, h[r * n_tx + a]);
            }
            const vf noise = vc_norm(rest);
            const vmask usable = in_use & vf_less(noise + gain, vf_set(1e30F));
            sums[r] = (antenna_sums){sums[r].noise + vf_keep(usable, noise),
                                     sums[r].gain + vf_keep(usable, gain),
                                     sums[r].count + vf_keep(usable, vf_set(1))};
        }
    }
}

/* Multiplies by `scales`, which repeat after `period` floats, a whole number of vectors. */
INLINE void scale_floats(float *values, size_t count, const float *scales, size_t period)
{
    size_t done = 0, place = 0;
    for (; done + LANES <= count;
         done += LANES, place = place + LANES == period ? 0 : place + LANES)
        vf_store(values + done, vf_load(values + done) * vf_load(scales + place));
    for (; done < count; done++)
        values[done] *= scales[place++];
}

void KERNEL(mimosm_scale_to_noise)(const mimosm_noise_estimator *estimator,
                                   const mimosm_complex *const *rx, const mimosm_complex *csi,
                                   const mimosm_scaled *output, size_t frame)
{
    const size_t n_rx = estimator->n_rx, n_tx = estimator->grid->n_tx, links = n_rx * n_tx;
    const size_t first = frame * estimator->grid->values.size, kept = estimator->kept.count;
    antenna_sums sums[MIMOSM_MAX_ANTENNAS];
    memset(sums, 0, n_rx * sizeof *sums);
    sum_residuals(estimator, rx, csi, first, sums);
    float snr = 0, scales[MIMOSM_MAX_ANTENNAS];
    for (size_t r = 0; r < n_rx; r++) {
        const float gain = vf_total(sums[r].gain) / (float)n_tx,
                    noise = fmaxf(vf_total(sums[r].noise), 1e-7F * gain);
        scales[r] = noise > 1e-30F ? sqrtf(vf_total(sums[r].count) / noise) : 0;
        snr += noise > 1e-30F ? gain / noise / (float)n_rx : 0;
    }
    for (size_t r = 0; r < n_rx; r++) {
        const vf scale = vf_set(estimator->unit_power ? scales[r] / sqrtf(1 + snr) : scales[r]);
        scale_floats((float *)(output->rx[r] + frame * kept), 2 * kept, (const float *)&scale,
                     LANES);
        for (size_t lane = 0; lane < LANES; lane++)
            for (size_t i = 0; i < 2 * n_tx; i++)
                estimator->scales[2 * (lane * links + r * n_tx) + i] = scale[0];
    }
    if (output->snr_db)
        output->snr_db[frame] = 10 * log10f(fmaxf(snr, 1e-10F));
    if (!output->csi)
        return;
    mimosm_complex *to = output->csi + frame * kept * links;
    mimosm_gather(estimator->kept.runs, csi + first * links, to, links * sizeof *csi);
    scale_floats((float *)to, 2 * kept * links, estimator->scales, 2 * links * LANES);
}
