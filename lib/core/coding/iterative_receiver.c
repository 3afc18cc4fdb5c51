/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The passes of an iterative receiver. */
#include "coding/iterative_private.h"

#include <math.h>
#include <string.h>

/* One call, and the units of it that now decode side by side. */
typedef struct {
    const mimosm_complex *const *rx;
    const mimosm_complex *csi;
    const float *variances;
    size_t first, count;
} unit_batch;

static size_t frame_data(const mimosm_iterative_receiver *receiver)
{
    return receiver->config.grid ? receiver->estimator.grid->n_data : receiver->data_uses;
}

static size_t frame_size(const mimosm_iterative_receiver *receiver)
{
    return receiver->config.grid ? receiver->estimator.grid->size : receiver->data_uses;
}

/* An estimate's error adds to the noise, so this brings their sum back to noise_var. */
static float whitening(const mimosm_iterative_receiver *receiver, float variance)
{
    return variance <= 0 ? 1 : sqrtf(receiver->noise_var / (receiver->noise_var + variance));
}

static float given_error(const mimosm_iterative_receiver *receiver, const unit_batch *batch,
                         size_t use)
{
    float sum = 0;
    for (size_t link = 0; batch->variances && link < receiver->links; link++)
        sum += batch->variances[use * receiver->links + link];
    return sum / (float)receiver->links;
}

/* Gives the detector one frame, or without a grid the whole unit. With `new_error`, the frame's
 * matrices are there already, and that is their variance. */
static void stage_frame(mimosm_iterative_receiver *receiver, const unit_batch *batch, size_t unit,
                        size_t frame, const float *new_error)
{
    const size_t n = frame_data(receiver), n_rx = receiver->n_rx, links = receiver->links;
    const size_t start = (batch->first + unit) * receiver->unit.uses + frame * frame_size(receiver);
    const uint32_t *elements =
        receiver->config.grid ? receiver->estimator.grid->data_elements : NULL;
    mimosm_complex *samples = receiver->samples + unit * n_rx * receiver->data_uses + frame * n;
    mimosm_complex *matrix = receiver->matrices + (unit * receiver->data_uses + frame * n) * links;
    for (size_t i = 0; i < n; i++, matrix += links) {
        const size_t use = start + (elements ? elements[i] : i);
        const float gain =
            whitening(receiver, new_error ? *new_error : given_error(receiver, batch, use));
        if (!new_error)
            memcpy(matrix, mimosm_csi_at(&receiver->csi, batch->csi, use), links * sizeof *matrix);
        for (size_t link = 0; gain != 1 && link < links; link++)
            matrix[link] *= gain;
        for (size_t r = 0; r < n_rx; r++)
            samples[r * receiver->data_uses + i] = batch->rx[r][use] * gain;
    }
}

/* A unit's part of `coded`, in the order of its labels. */
static const float *by_label(const mimosm_iterative_receiver *receiver, const float *coded,
                             size_t unit)
{
    coded += unit * receiver->label_bits;
    for (size_t i = 0; receiver->sources && i < receiver->label_bits; i++)
        receiver->labelled[0][i] = coded[receiver->sources[i]];
    return receiver->sources ? receiver->labelled[0] : coded;
}

static void estimate_again(mimosm_iterative_receiver *receiver, const unit_batch *batch,
                           size_t unit)
{
    mimosm_data_aided *estimator = &receiver->estimator;
    const size_t n = frame_data(receiver), frames = receiver->data_uses / n;
    const float *known = by_label(receiver, receiver->totals, unit);
    for (size_t frame = 0; frame < frames; frame++) {
        const size_t start =
            (batch->first + unit) * receiver->unit.uses + frame * frame_size(receiver);
        receiver->symbols.find(&receiver->symbols, known + frame * (receiver->label_bits / frames),
                               receiver->codewords / frames, estimator->means, estimator->spreads);
        const mimosm_aided_frame given = {batch->rx, start,
                                          mimosm_csi_at(&receiver->csi, batch->csi, start),
                                          receiver->noise_var};
        float error;
        if (estimator->estimate(estimator, &given,
                                receiver->matrices +
                                    (unit * receiver->data_uses + frame * n) * receiver->links,
                                &error))
            stage_frame(receiver, batch, unit, frame, &error);
    }
}

/* MMSE-PIC cancels better with all that the decoder knows. The others need its extrinsic part. */
static bool takes_totals(const mimosm_iterative_receiver *receiver)
{
    return receiver->config.detector == MIMOSM_ITERATE_MMSE_PIC;
}

static void detect(mimosm_iterative_receiver *receiver, size_t unit, bool with_priors)
{
    const mimosm_complex *samples[MIMOSM_MAX_ANTENNAS];
    for (size_t r = 0; r < receiver->n_rx; r++)
        samples[r] = receiver->samples + (unit * receiver->n_rx + r) * receiver->data_uses;
    const mimosm_complex *matrices =
        receiver->matrices + unit * receiver->data_uses * receiver->links;
    const float *priors =
        with_priors
            ? by_label(receiver, takes_totals(receiver) ? receiver->totals : receiver->extrinsic,
                       unit)
            : NULL;
    float *coded = receiver->soft + unit * receiver->label_bits;
    float *soft = receiver->sources ? receiver->labelled[1] : coded;
    if (receiver->large)
        mimosm_large_detector_process(receiver->large, samples, matrices, priors, soft,
                                      receiver->codewords);
    else
        mimosm_detector_process_with_priors(
            with_priors ? receiver->ml : receiver->first_ml, samples, matrices, priors,
            &(mimosm_detector_output){.soft_bits = soft}, receiver->codewords);
    for (size_t i = 0; receiver->sources && i < receiver->label_bits; i++)
        coded[receiver->sources[i]] = soft[i];
}

static void decode(mimosm_iterative_receiver *receiver, size_t blocks, int pass)
{
    const bool goes_on = pass + 1 < receiver->config.passes;
    const mimosm_ldpc_outputs outputs = {
        .bits = receiver->bits,
        .ok = receiver->ok,
        .extrinsic = goes_on && !takes_totals(receiver) ? receiver->extrinsic : NULL,
        .totals =
            goes_on && (takes_totals(receiver) || receiver->config.grid) ? receiver->totals : NULL,
    };
    if (pass == 0)
        mimosm_ldpc_decoder_process(receiver->decoder, receiver->soft, blocks, &outputs);
    else
        mimosm_ldpc_decoder_resume(receiver->decoder, receiver->soft, blocks, &outputs);
}

/* A block keeps the bits of the first pass in which it passes its checks. */
static void run_passes(mimosm_iterative_receiver *receiver, const unit_batch *batch, uint8_t *bits)
{
    const size_t per_unit = receiver->unit.blocks, blocks = batch->count * per_unit,
                 k = receiver->k;
    uint8_t *finished = receiver->finished;
    memset(finished, 0, blocks);
    for (int pass = 0; pass < receiver->config.passes && memchr(finished, 0, blocks); pass++) {
        for (size_t unit = 0; unit < batch->count; unit++) {
            if (!memchr(finished + unit * per_unit, 0, per_unit))
                continue;
            for (size_t frame = 0; pass == 0 && frame < receiver->data_uses / frame_data(receiver);
                 frame++)
                stage_frame(receiver, batch, unit, frame, NULL);
            if (pass > 0 && receiver->config.grid)
                estimate_again(receiver, batch, unit);
            detect(receiver, unit, pass > 0);
        }
        decode(receiver, blocks, pass);
        for (size_t b = 0; b < blocks; b++)
            if (!finished[b]) {
                memcpy(bits + b * k, receiver->bits + b * k, k);
                finished[b] = receiver->ok[b];
            }
    }
}

void mimosm_iterative_receiver_process(mimosm_iterative_receiver *receiver,
                                       const mimosm_complex *const *rx, const mimosm_complex *csi,
                                       const float *variances, uint8_t *bits, uint8_t *ok,
                                       size_t count)
{
    const size_t per_unit = receiver->unit.blocks;
    for (size_t first = 0; first < count; first += receiver->most_units) {
        const unit_batch batch = {rx, csi, variances, first,
                                  count - first < receiver->most_units ? count - first
                                                                       : receiver->most_units};
        run_passes(receiver, &batch, bits + first * per_unit * receiver->k);
        if (ok)
            memcpy(ok + first * per_unit, receiver->finished, batch.count * per_unit);
    }
    mimosm_csi_input_advance(&receiver->csi, csi, count * receiver->unit.uses);
}

void mimosm_iterative_receiver_skip(mimosm_iterative_receiver *receiver, const mimosm_complex *csi,
                                    size_t uses)
{
    mimosm_csi_input_advance(&receiver->csi, csi, uses);
}

void mimosm_iterative_receiver_reset(mimosm_iterative_receiver *receiver)
{
    mimosm_csi_input_reset(&receiver->csi);
}
