/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "base/pool.h"
#include "base/samples.h"

#include <gnuradio/mimosm/core/apply_channel.h>
#include <gnuradio/mimosm/core/detector.h>
#include <gnuradio/mimosm/core/evm_meter.h>
#include <gnuradio/mimosm/core/mapper.h>

#include <volk/volk.h>

#include <math.h>
#include <stdio.h>

struct mimosm_evm_meter {
    mimosm_pool pool;
    mimosm_sum_fn *sum;
    size_t n_tx, n_rx, uses, codewords, bits;
    mimosm_codebook *streams; /* any symbols on these antennas */
    mimosm_mapper *mapper;
    mimosm_apply_channel *channel;
    mimosm_detector *equaliser;
    uint8_t *decided;
    mimosm_complex *sent[MIMOSM_MAX_ANTENNAS], *errors[MIMOSM_MAX_ANTENNAS],
        *rests[MIMOSM_MAX_ANTENNAS];
};

static bool build(mimosm_evm_meter *meter, const mimosm_codebook *codebook, int n_rx, int uses,
                  mimosm_error *error)
{
    const int n_tx = mimosm_codebook_n_tx(codebook), slots = mimosm_codebook_slots(codebook);
    mimosm_isa_id isa;
    if (uses % slots)
        return mimosm_fail(error, "uses must be a multiple of the codebook's %d slots, not %d",
                           slots, uses);
    meter->n_tx = (size_t)n_tx;
    meter->n_rx = (size_t)n_rx;
    meter->uses = (size_t)uses;
    meter->codewords = (size_t)(uses / slots);
    meter->bits = meter->codewords * (size_t)mimosm_codebook_bits(codebook);
    meter->decided = mimosm_pool_alloc(&meter->pool, meter->bits, 1);
    for (int a = 0; a < n_tx; a++) {
        meter->sent[a] = mimosm_pool_alloc(&meter->pool, meter->uses, sizeof(mimosm_complex));
        meter->errors[a] = mimosm_pool_alloc(&meter->pool, meter->uses, sizeof(mimosm_complex));
    }
    for (int r = 0; r < n_rx; r++)
        meter->rests[r] = mimosm_pool_alloc(&meter->pool, meter->uses, sizeof(mimosm_complex));
    char name[32];
    (void)snprintf(name, sizeof name, "smx-%dtx-qpsk", n_tx);
    if (!mimosm_pool_ok(&meter->pool, error) || !mimosm_choose_isa(&isa, error))
        return false;
    meter->sum = PICK_KERNEL(mimosm_sum, isa);
    meter->streams = mimosm_codebook_create(name, error);
    meter->mapper = mimosm_mapper_create(codebook, error);
    meter->channel =
        mimosm_apply_channel_create(&(mimosm_apply_channel_config){n_tx, n_rx, 0, 1, 0}, error);
    if (meter->streams)
        meter->equaliser = mimosm_detector_create(
            &(mimosm_detector_config){meter->streams, n_rx, 1, 1, MIMOSM_DETECT_MMSE,
                                      MIMOSM_OUTPUT_SYMBOLS, 1, INFINITY},
            error);
    return meter->mapper && meter->channel && meter->equaliser;
}

mimosm_evm_meter *mimosm_evm_meter_create(const mimosm_codebook *codebook, int n_rx, int uses,
                                          mimosm_error *error)
{
    if (!mimosm_check_given(error, "codebook", codebook) ||
        !mimosm_check_antennas(error, "n_rx", n_rx) ||
        !mimosm_check_int(error, "uses", uses, 1, 1 << 22) ||
        !mimosm_check_int(error, "uses x n_rx x n_tx",
                          (int64_t)uses * n_rx * mimosm_codebook_n_tx(codebook), 1, 1 << 25))
        return NULL;
    mimosm_evm_meter *meter = mimosm_object_create(sizeof *meter, error);
    if (meter && build(meter, codebook, n_rx, uses, error))
        return meter;
    mimosm_evm_meter_destroy(meter);
    return NULL;
}

void mimosm_evm_meter_process(mimosm_evm_meter *meter, const mimosm_complex *const *rx,
                              const mimosm_complex *csi, const float *soft, float *evm_db,
                              size_t frames)
{
    float *const no_variances[MIMOSM_MAX_ANTENNAS] = {0};
    const mimosm_detector_output equalised = {.symbols = meter->errors, .variances = no_variances};
    const size_t bits = meter->bits;
    for (size_t frame = 0; frame < frames;
         frame++, soft += bits, csi += meter->uses * meter->n_rx * meter->n_tx) {
        uint8_t *restrict decided = meter->decided;
        for (size_t bit = 0; bit < bits; bit++)
            decided[bit] = soft[bit] > 0;
        mimosm_mapper_process(meter->mapper, meter->decided, meter->sent, meter->codewords);
        mimosm_apply_channel_process(meter->channel, (const mimosm_complex *const *)meter->sent,
                                     csi, meter->rests, meter->uses);
        for (size_t r = 0; r < meter->n_rx; r++)
            volk_32f_x2_subtract_32f((float *)meter->rests[r],
                                     (const float *)(rx[r] + frame * meter->uses),
                                     (const float *)meter->rests[r], 2 * (unsigned)meter->uses);
        mimosm_detector_process(meter->equaliser, (const mimosm_complex *const *)meter->rests, csi,
                                &equalised, meter->uses);
        for (size_t a = 0; a < meter->n_tx; a++) {
            float errors, power;
            meter->sum(meter->errors[a], meter->uses, &errors);
            meter->sum(meter->sent[a], meter->uses, &power);
            *evm_db++ = 10 * log10f(fminf(fmaxf(errors / power, 1e-10F), 1e10F));
        }
    }
}

void mimosm_evm_meter_destroy(mimosm_evm_meter *meter)
{
    if (meter) {
        mimosm_detector_destroy(meter->equaliser);
        mimosm_apply_channel_destroy(meter->channel);
        mimosm_mapper_destroy(meter->mapper);
        mimosm_codebook_destroy(meter->streams);
    }
    mimosm_object_destroy(meter);
}
