/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "modulation/mapper_private.h"

#include "base/check.h"

#include <math.h>

/* Larger tables miss the cache, and cost more than encoding each label. */
enum { MAX_TABLE_ENTRIES = 1 << 19 };

void mimosm_mapper_encode(const mimosm_mapper *mapper, const uint8_t *bits, mimosm_complex *row)
{
    const mimosm_codebook *codebook = mapper->codebook;
    mimosm_complex_double codeword[MIMOSM_MAX_SLOTS * MIMOSM_MAX_ANTENNAS];
    mimosm_codebook_encode(codebook, bits, codeword);
    for (unsigned i = 0; i < codebook->slots * codebook->n_tx; i++)
        row[i] = (mimosm_complex)(codeword[i] * mapper->scale);
}

static bool build(mimosm_mapper *mapper, mimosm_error *error)
{
    const mimosm_codebook *codebook = mapper->codebook;
    const size_t entries = (size_t)codebook->slots * codebook->n_tx;
    mapper->scale = 1 / sqrt(codebook->energy);
    mapper->tabulated = codebook->bits <= 16 && entries << codebook->bits <= MAX_TABLE_ENTRIES;
    const size_t rows = mapper->tabulated ? (size_t)1 << codebook->bits : MIMOSM_MAX_LANES;
    mapper->rows = mimosm_pool_alloc(&mapper->pool, rows * entries, sizeof *mapper->rows);
    mapper->columns = mimosm_pool_complex_lanes(&mapper->pool, entries);
    if (!mimosm_pool_ok(&mapper->pool, error))
        return false;
    for (size_t label = 0; mapper->tabulated && label < rows; label++) {
        uint8_t bits[16];
        mimosm_unpack_label(label, codebook->bits, bits);
        mimosm_mapper_encode(mapper, bits, mapper->rows + label * entries);
    }
    return true;
}

mimosm_mapper *mimosm_mapper_create(const mimosm_codebook *codebook, mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_check_given(error, "codebook", codebook) || !mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_mapper *mapper = mimosm_object_create(sizeof *mapper, error);
    if (!mapper)
        return NULL;
    mapper->map = PICK_KERNEL(mimosm_map, isa);
    mapper->codebook = codebook;
    if (build(mapper, error))
        return mapper;
    mimosm_mapper_destroy(mapper);
    return NULL;
}

void mimosm_mapper_process(mimosm_mapper *mapper, const uint8_t *bits, mimosm_complex *const *tx,
                           size_t codewords)
{
    mapper->map(mapper, bits, tx, codewords);
}

void mimosm_mapper_destroy(mimosm_mapper *mapper) { mimosm_object_destroy(mapper); }
