/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/lanes_io.h"
#include "base/tables.h"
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
            if (estimator->profile.grid)
                vf_store(estimator->profile.residuals + r * estimator->profile.row + pilot,
                         vf_keep(usable, noise));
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

static void find_factors(const mimosm_noise_estimator *estimator, size_t symbol)
{
    const mimosm_noise_profile *profile = &estimator->profile;
    const size_t width = estimator->grid->n_subcarriers, row = mimosm_padded(width);
    for (size_t r = 0; r < estimator->n_rx; r++)
        for (size_t at = r * row; at < r * row + width; at += LANES)
            vf_store(estimator->factors + at,
                     1 / vf_sqrt(1 + profile->growth[r] * profile->ages[symbol] +
                                 vf_load(profile->excess + at)));
}

/* Scales each element of the output by its own noise. `snrs` are the antennas' shares of the SNR.
 */
static void apply_profile(const mimosm_noise_estimator *estimator, const mimosm_scaled *output,
                          size_t frame, const float *snrs)
{
    const mimosm_pilot_grid *grid = estimator->grid;
    const size_t n_rx = estimator->n_rx, n_tx = grid->n_tx, width = grid->n_subcarriers,
                 row = mimosm_padded(width), kept = estimator->kept.count;
    for (size_t i = 0, at = frame * kept, start = 0, end = 0; i < kept; i++, at++) {
        const size_t element = estimator->keep_pilots ? i : grid->values.data_elements[i];
        if (element < start || element >= end) {
            /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a grid has a subcarrier */
            start = element / width * width;
            end = start + width;
            find_factors(estimator, element / width);
        }
        float weight = 0;
        for (size_t r = 0; r < n_rx; r++) {
            const float factor = estimator->factors[r * row + element - start];
            weight += snrs[r] * factor * factor;
            if (estimator->unit_power)
                continue;
            output->rx[r][at] *= factor;
            for (size_t a = 0; output->csi && a < n_tx; a++)
                output->csi[(at * n_rx + r) * n_tx + a] *= factor;
        }
        if (output->weights)
            output->weights[at] = weight;
    }
}

void KERNEL(mimosm_scale_to_noise)(mimosm_noise_estimator *estimator,
                                   const mimosm_complex *const *rx, const mimosm_complex *csi,
                                   const mimosm_scaled *output, size_t frame)
{
    const size_t n_rx = estimator->n_rx, n_tx = estimator->grid->n_tx, links = n_rx * n_tx;
    const size_t first = frame * estimator->grid->values.size, kept = estimator->kept.count;
    antenna_sums sums[MIMOSM_MAX_ANTENNAS];
    memset(sums, 0, n_rx * sizeof *sums);
    sum_residuals(estimator, rx, csi, first, sums);
    float snr = 0, scales[MIMOSM_MAX_ANTENNAS], noises[MIMOSM_MAX_ANTENNAS],
          snrs[MIMOSM_MAX_ANTENNAS];
    const bool trained = estimator->profile.grid,
               varies = trained && mimosm_fit_noise(&estimator->profile, noises);
    for (size_t r = 0; r < n_rx; r++) {
        const float gain = vf_total(sums[r].gain) / (float)n_tx, count = vf_total(sums[r].count),
                    noise = fmaxf(vf_total(sums[r].noise), 1e-7F * gain),
                    fitted = trained ? fmaxf(noises[r] * count, 1e-7F * gain) : noise;
        scales[r] = fitted > 1e-30F ? sqrtf(count / fitted) : 0;
        snrs[r] = noise > 1e-30F ? gain / noise / (float)n_rx : 0;
        snr += snrs[r];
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
    if (output->csi) {
        mimosm_complex *to = output->csi + frame * kept * links;
        mimosm_gather(estimator->kept.runs, csi + first * links, to, links * sizeof *csi);
        scale_floats((float *)to, 2 * kept * links, estimator->scales, 2 * links * LANES);
    }
    for (size_t i = 0; trained && !varies && output->weights && i < kept; i++)
        output->weights[frame * kept + i] = 1;
    if (!varies)
        return;
    if (estimator->keep_pilots)
        mimosm_share_profile(&estimator->profile);
    for (size_t r = 0; r < n_rx; r++)
        snrs[r] = snr > 0 ? snrs[r] / snr : 0;
    apply_profile(estimator, output, frame, snrs);
}
