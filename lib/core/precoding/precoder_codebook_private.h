/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/pool.h"

#include <gnuradio/mimosm/core/precoder_codebook.h>

enum { MIMOSM_MAX_WORD_ANTENNAS = 16 };

struct mimosm_precoder_codebook {
    mimosm_pool pool;
    mimosm_precoder_codebook_values values;
    size_t n_tx, streams, size;
    int phases[MIMOSM_MAX_WORD_ANTENNAS];
};

/* Fills `phases`, by a search unless the configuration has them, and the least distance. */
bool mimosm_find_phases(const mimosm_precoder_codebook_config *config, int *phases,
                        double *distance, mimosm_error *error);

/* The precoder at `share` of the way from one word to the next. */
void mimosm_blend_words(const mimosm_precoder_codebook *codebook, size_t from, size_t to,
                        unsigned turn, float share, mimosm_complex *precoder);
