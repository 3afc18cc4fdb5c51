/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "detection/bit_output.h"

#include "base/check.h"

#include <float.h>
#include <math.h>

static bool has_silent_codeword(const mimosm_codebook *codebook)
{
    const size_t entries = (size_t)codebook->slots * codebook->n_tx;
    for (size_t label = 0; codebook->table && label < (size_t)1 << codebook->bits; label++) {
        size_t zeros = 0;
        while (zeros < entries && codebook->table[label * entries + zeros] == 0)
            zeros++;
        if (zeros == entries)
            return true;
    }
    return false;
}

mimosm_bit_output mimosm_hard_output(mimosm_pool *pool, size_t bits)
{
    return (mimosm_bit_output){.bits = bits,
                               .bytes = mimosm_pool_alloc(pool, bits * MIMOSM_MAX_LANES + 8, 1)};
}

bool mimosm_make_soft(mimosm_bit_output *output, double llr_scale, double llr_clip,
                      mimosm_error *error)
{
    if (!mimosm_check_real(error, "llr_scale", llr_scale, 1e-30, 1e30) ||
        !mimosm_check_real(error, "llr_clip", llr_clip, 1e-30, INFINITY))
        return false;
    output->soft = true;
    output->llr_gain = (float)llr_scale;
    output->llr_limit = (float)fmin(llr_clip, FLT_MAX);
    return true;
}

bool mimosm_set_llr_gain(mimosm_bit_output *output, double llr_scale, double noise_var,
                         mimosm_error *error)
{
    if (!output->soft)
        return true;
    if (noise_var == 0)
        return mimosm_fail(error,
                           "noise_var must be above 0 for soft bits, which are divided by it");
    output->llr_gain = (float)fmin(2 * llr_scale / noise_var, FLT_MAX);
    return true;
}

bool mimosm_check_noise_for_priors(mimosm_error *error, double noise_var)
{
    return noise_var != 0 ||
           mimosm_fail(error, "noise_var must be above 0, since priors are weighed by it");
}

bool mimosm_bit_output_init(mimosm_bit_output *output, mimosm_pool *pool,
                            const mimosm_codebook *codebook, bool soft, double llr_scale,
                            double llr_clip, mimosm_error *error)
{
    *output = mimosm_hard_output(pool, codebook->bits);
    output->least_energy = has_silent_codeword(codebook) ? -1 : 0;
    return mimosm_pool_ok(pool, error) &&
           (!soft || mimosm_make_soft(output, llr_scale, llr_clip, error));
}
