/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One frame: scaling, the estimate of the channel, and the last ML decisions with it. */
#include "detection/cbdfb_lanes.h"
#include "detection/output_lanes.h"

#include <complex.h>
#include <float.h>

/* Noise below this share of the signal is rounding error. */
static const float least_noise = 1e-12F;

static float norm_of(mimosm_complex x) { return crealf(x) * crealf(x) + cimagf(x) * cimagf(x); }

/* Returns the frame's mean power. */
static float load_frame(const mimosm_cbdfb *receiver, const mimosm_complex *const *rx, size_t first)
{
    const size_t n_tx = receiver->n_tx, n_rx = receiver->n_rx;
    vc *y = receiver->samples;
    vf energy = vf_set(0);
    for (size_t done = 0; done < receiver->block; done += LANES, y += n_rx) {
        load_antennas(rx, n_rx, first + n_tx + done, 1, lanes_left(done, receiver->block), y);
        for (size_t r = 0; r < n_rx; r++)
            energy = vc_add_norm(energy, y[r]);
    }
    float total = vf_total(energy);
    for (size_t r = 0; r < n_rx; r++)
        for (size_t a = 0; a < n_tx; a++)
            total += norm_of(receiver->references[r * n_tx + a] = rx[r][first + a]);
    return total / (float)(n_rx * (n_tx + receiver->block));
}

static void scale_frame(const mimosm_cbdfb *receiver, float scale)
{
    vc *y = receiver->samples;
    for (size_t i = 0; i < (receiver->block + LANES - 1) / LANES * receiver->n_rx; i++)
        y[i] = vc_scale(y[i], vf_set(scale));
    for (size_t i = 0; i < receiver->n_rx * receiver->n_tx; i++)
        receiver->references[i] *= scale;
}

/* The references, moved as little as will fit the pairs' columns best. */
static void unmix_pairs(const mimosm_cbdfb *receiver)
{
    const mimosm_clusters *clusters = &receiver->clusters;
    const size_t n_tx = receiver->n_tx, columns = receiver->columns;
    for (size_t r = 0; r < receiver->n_rx; r++) {
        const mimosm_complex *references = receiver->references + r * n_tx;
        mimosm_complex *row = memcpy(receiver->matrix + r * n_tx, references, n_tx * sizeof *row);
        for (size_t column = 0; column < columns; column++) {
            const uint8_t *pair = clusters->pairs[column];
            const mimosm_complex change =
                receiver->channel[r * columns + column] -
                (references[pair[0]] + references[pair[1]]) * (float)M_SQRT1_2;
            for (size_t a = 0; a < n_tx; a++)
                row[a] += change * (float)clusters->unmix[a * columns + column];
        }
    }
}

/* Writes the bits unless `to` is NULL, and returns the noise. The fit has taken as many degrees of
 * freedom as the references add, so their residual counts, and their number does not. */
static float decide_frame(const mimosm_cbdfb *receiver, uint8_t *to)
{
    const size_t n_rx = receiver->n_rx, n_tx = receiver->n_tx;
    const vc *y = receiver->samples;
    vf residual = vf_set(0);
    spread_gram(receiver, &receiver->hard_search);
    for (size_t done = 0; done < receiver->block; done += LANES, y += n_rx) {
        const vu labels = decide(receiver, y, receiver->codewords);
        if (to)
            store_labels(&receiver->out, labels, to + done * receiver->out.bits,
                         lanes_left(done, receiver->block));
        vf own = vf_set(0);
        for (size_t r = 0; r < n_rx; r++) {
            const vc expected = faded(receiver, r, receiver->codewords);
            own = vc_add_norm(own, (vc){y[r].re - expected.re, y[r].im - expected.im});
        }
        residual += vf_keep(in_use(done, receiver->block), own);
    }
    float total = vf_total(residual);
    for (size_t i = 0; i < n_rx * n_tx; i++)
        total += norm_of(receiver->references[i] - receiver->matrix[i]);
    return total / (float)(n_rx * receiver->block);
}

static void weigh_frame(mimosm_cbdfb *receiver, float noise, float *to)
{
    const size_t bits = receiver->out.bits;
    const vc *y = receiver->samples;
    mimosm_set_llr_gain(&receiver->out, receiver->config.llr_scale, fmaxf(noise, least_noise),
                        NULL);
    spread_gram(receiver, &receiver->soft_search);
    for (size_t done = 0; done < receiver->block; done += LANES, y += receiver->n_rx) {
        vf energy = vf_set(0);
        for (size_t r = 0; r < receiver->n_rx; r++)
            energy = vc_add_norm(energy, y[r]);
        match(receiver, y, receiver->statistic);
        KERNEL(mimosm_search_soft)(&receiver->soft_search, receiver->statistic, receiver->margins);
        store_soft_bits(&receiver->out, receiver->margins, bits, is_signal(&receiver->out, energy),
                        to + done * bits, lanes_left(done, receiver->block));
    }
}

void KERNEL(mimosm_receive_cbdfb)(mimosm_cbdfb *receiver, const mimosm_complex *const *rx,
                                  size_t first, const mimosm_cbdfb_output *output)
{
    const size_t links = receiver->n_rx * receiver->n_tx;
    const float power = load_frame(receiver, rx, first);
    if (!(power >= FLT_MIN && power < INFINITY)) {
        memset(output->bits, 0, receiver->block * mimosm_bit_output_size(&receiver->out));
        if (output->csi)
            memset(output->csi, 0, links * sizeof *output->csi);
        if (output->noise_var)
            *output->noise_var = power < FLT_MIN ? 0 : INFINITY;
        return;
    }
    const float size = ldexpf(1, ilogbf(power) / 2); /* a power of two, which rounds nothing */
    scale_frame(receiver, 1 / size);
    if (receiver->config.mode == MIMOSM_CBDFB_CLUSTER)
        KERNEL(mimosm_cluster)(receiver);
    else
        KERNEL(mimosm_refine)(receiver);
    if (receiver->by_pair)
        unmix_pairs(receiver);
    else
        memcpy(receiver->matrix, receiver->channel, links * sizeof *receiver->matrix);

    const float noise = decide_frame(receiver, receiver->out.soft ? NULL : output->bits);
    if (receiver->out.soft)
        weigh_frame(receiver, noise, output->bits);
    for (size_t i = 0; output->csi && i < links; i++)
        output->csi[i] = receiver->matrix[i] * size;
    if (output->noise_var)
        *output->noise_var = noise * size * size;
}
