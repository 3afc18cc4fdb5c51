/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A rectangular QAM on the odd integers, which repeats with one period per axis. */
#pragma once

#include "detection/bit_output.h"

#include <gnuradio/mimosm/core/thp.h>

typedef struct {
    unsigned bits, axis_bits[2];
    float limits[2];        /* A: half the period, and the number of levels */
    double energy, wrapped; /* of the points, and of a value spread over one period */
    const mimosm_complex *points;
} mimosm_thp_qam;

bool mimosm_thp_qam_init(mimosm_thp_qam *qam, mimosm_pool *pool, const char *modulation,
                         mimosm_error *error);

/* The factor for a mean power of 1. The layer that is encoded first is never wrapped. */
double mimosm_thp_gain(const mimosm_thp_qam *qam, size_t layers);

bool mimosm_decisions_init(mimosm_bit_output *out, mimosm_pool *pool, size_t bits,
                           const mimosm_decisions *decisions, mimosm_error *error);

/* Checks the noise, and sets the gain from margins of half the squared distance. */
bool mimosm_decisions_set_noise(mimosm_bit_output *out, const mimosm_decisions *decisions,
                                double noise_var, mimosm_error *error);
