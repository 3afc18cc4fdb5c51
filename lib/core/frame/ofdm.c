/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "frame/ofdm_private.h"

#include "base/check.h"
#include "base/fft_plan.h"
#include "base/tables.h"

#include <math.h>

enum { MAX_PREFIXES = 1024, GROUP_SAMPLES = 512 };

static bool check_config(const mimosm_ofdm_config *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_int(error, "direction", config->direction, MIMOSM_OFDM_MODULATE,
                          MIMOSM_OFDM_DEMODULATE) ||
        !mimosm_check_antennas(error, config->direction == MIMOSM_OFDM_MODULATE ? "n_tx" : "n_rx",
                               config->antennas) ||
        !mimosm_check_int(error, "fft_size", config->fft_size, 1, MIMOSM_MAX_FFT_SIZE) ||
        !mimosm_check_int(error, "the number of prefix lengths", (int64_t)config->n_prefixes, 1,
                          MAX_PREFIXES) ||
        !mimosm_check_given(error, "prefix", config->prefixes) ||
        !mimosm_check_int(error, "fft_size x the number of prefix lengths",
                          config->fft_size * (int64_t)config->n_prefixes, 1, MIMOSM_MAX_ELEMENTS) ||
        !mimosm_check_bins(error, config->subcarriers, config->n_subcarriers, config->fft_size) ||
        !mimosm_check_real(error, "delay", config->delay, -config->fft_size, config->fft_size))
        return false;
    for (size_t i = 0; i < config->n_prefixes; i++)
        if (!mimosm_check_int(error, "prefix", config->prefixes[i], 0, config->fft_size))
            return false;
    return true;
}

static bool place_subcarriers(mimosm_ofdm *ofdm, const mimosm_ofdm_config *config,
                              mimosm_error *error)
{
    const int size = config->fft_size;
    uint32_t *places = mimosm_pool_alloc(&ofdm->pool, ofdm->n_subcarriers, sizeof *places);
    bool *taken = mimosm_pool_alloc(&ofdm->pool, ofdm->fft_size, sizeof *taken);
    if (config->delay != 0)
        ofdm->ramp = mimosm_pool_alloc(&ofdm->pool, ofdm->n_subcarriers + MIMOSM_MAX_LANES,
                                       sizeof *ofdm->ramp);
    if (!mimosm_pool_ok(&ofdm->pool, error))
        return false;
    for (size_t k = 0; k < ofdm->n_subcarriers; k++) {
        const int bin = config->n_subcarriers ? config->subcarriers[k] : (int)k - size / 2;
        const int place = (bin + size) % size;
        if (taken[place])
            return mimosm_fail(error, "subcarriers has FFT bin %d twice", place);
        taken[place] = true;
        places[k] = (uint32_t)place;
        const double frequency = (double)(2 * place < size ? place : place - size) / size;
        if (ofdm->ramp)
            ofdm->ramp[k] =
                (mimosm_complex)(cexp(2 * M_PI * I * frequency * config->delay) / sqrt(size));
    }
    ofdm->bins = mimosm_find_runs(&ofdm->pool, places, ofdm->n_subcarriers);
    return true;
}

static bool build(mimosm_ofdm *ofdm, const mimosm_ofdm_config *config, mimosm_error *error)
{
    mimosm_pool *pool = &ofdm->pool;
    ofdm->antennas = (size_t)config->antennas;
    ofdm->fft_size = (size_t)config->fft_size;
    ofdm->n_subcarriers = config->n_subcarriers ? config->n_subcarriers : ofdm->fft_size;
    ofdm->n_prefixes = config->n_prefixes;
    ofdm->scale = (float)(1 / sqrt(config->fft_size));
    ofdm->prefixes = mimosm_pool_alloc(pool, ofdm->n_prefixes, sizeof *ofdm->prefixes);
    ofdm->step = mimosm_padded(ofdm->fft_size);
    ofdm->group = mimosm_vectors(GROUP_SAMPLES, ofdm->step);
    ofdm->group = ofdm->group < MIMOSM_OFDM_GROUP ? ofdm->group : MIMOSM_OFDM_GROUP;
    ofdm->spectra =
        mimosm_pool_alloc(pool, ofdm->group * ofdm->step + MIMOSM_MAX_LANES, sizeof *ofdm->spectra);
    ofdm->signals = mimosm_pool_alloc(pool, ofdm->group * ofdm->step, sizeof *ofdm->signals);
    if (!place_subcarriers(ofdm, config, error) || !mimosm_pool_ok(pool, error))
        return false;
    for (size_t i = 0; i < ofdm->n_prefixes; i++) {
        ofdm->prefixes[i] = (size_t)config->prefixes[i];
        ofdm->samples += ofdm->fft_size + ofdm->prefixes[i];
    }
    ofdm->alignment = sizeof(float);
    while (fftwf_alignment_of((float *)((char *)ofdm->signals + ofdm->alignment)) != 0)
        ofdm->alignment *= 2;
    ofdm->plan = config->direction == MIMOSM_OFDM_MODULATE
                     ? mimosm_fft_plan(ofdm->fft_size, ofdm->spectra, ofdm->signals, FFTW_BACKWARD,
                                       FFTW_PRESERVE_INPUT)
                     : mimosm_fft_plan(ofdm->fft_size, ofdm->signals, ofdm->spectra, FFTW_FORWARD,
                                       FFTW_PRESERVE_INPUT);
    return ofdm->plan || mimosm_fail(error, "FFTW has no plan for fft_size %d", config->fft_size);
}

mimosm_ofdm *mimosm_ofdm_create(const mimosm_ofdm_config *config, mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!check_config(config, error) || !mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_ofdm *ofdm = mimosm_object_create(sizeof *ofdm, error);
    if (ofdm && build(ofdm, config, error)) {
        ofdm->run = config->direction == MIMOSM_OFDM_MODULATE
                        ? PICK_KERNEL(mimosm_ofdm_modulate, isa)
                        : PICK_KERNEL(mimosm_ofdm_demodulate, isa);
        return ofdm;
    }
    mimosm_ofdm_destroy(ofdm);
    return NULL;
}

size_t mimosm_ofdm_elements(const mimosm_ofdm *ofdm)
{
    return ofdm->n_prefixes * ofdm->n_subcarriers;
}

size_t mimosm_ofdm_samples(const mimosm_ofdm *ofdm) { return ofdm->samples; }

void mimosm_ofdm_process(mimosm_ofdm *ofdm, const mimosm_complex *const *in,
                         mimosm_complex *const *out, size_t cycles)
{
    for (size_t a = 0; a < ofdm->antennas; a++)
        ofdm->run(ofdm, in[a], out[a], cycles);
}

void mimosm_ofdm_destroy(mimosm_ofdm *ofdm)
{
    if (ofdm)
        mimosm_fft_destroy(ofdm->plan);
    mimosm_object_destroy(ofdm);
}
