/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How a detector turns its margins into bits or soft bits. */
#pragma once

#include "modulation/codebook_private.h"

typedef struct {
    size_t bits; /* per codeword */
    bool soft;
    float llr_gain;     /* from margin to soft bit */
    float llr_limit;    /* finite */
    float least_energy; /* samples up to it are silence */
    uint8_t *bytes;     /* a batch of bits, padded */
} mimosm_bit_output;

/* The pool remembers if memory runs out. */
mimosm_bit_output mimosm_hard_output(mimosm_pool *pool, size_t bits);

/* The gain starts as `llr_scale`. */
bool mimosm_make_soft(mimosm_bit_output *output, double llr_scale, double llr_clip,
                      mimosm_error *error);

/* For margins of half the squared distance. Hard output takes any noise. */
bool mimosm_set_llr_gain(mimosm_bit_output *output, double llr_scale, double noise_var,
                         mimosm_error *error);

bool mimosm_check_noise_for_priors(mimosm_error *error, double noise_var);

bool mimosm_bit_output_init(mimosm_bit_output *output, mimosm_pool *pool,
                            const mimosm_codebook *codebook, bool soft, double llr_scale,
                            double llr_clip, mimosm_error *error);

/* Bytes per codeword. */
static inline size_t mimosm_bit_output_size(const mimosm_bit_output *output)
{
    return output->bits * (output->soft ? sizeof(float) : 1);
}
