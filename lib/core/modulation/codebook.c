/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "modulation/codebook_private.h"

#include "base/check.h"

#include <complex.h>
#include <math.h>
#include <string.h>

void mimosm_codebook_destroy(mimosm_codebook *codebook)
{
    for (unsigned part = 0; codebook && part < 2; part++)
        mimosm_object_destroy(codebook->parts[part]);
    mimosm_object_destroy(codebook);
}

const char *mimosm_codebook_name(const mimosm_codebook *codebook) { return codebook->name; }
int mimosm_codebook_n_tx(const mimosm_codebook *codebook) { return (int)codebook->n_tx; }
int mimosm_codebook_bits(const mimosm_codebook *codebook) { return (int)codebook->bits; }
int mimosm_codebook_slots(const mimosm_codebook *codebook) { return (int)codebook->slots; }
int mimosm_codebook_code_symbols(const mimosm_codebook *codebook)
{
    return codebook->code ? (int)codebook->code->symbols : 0;
}
double mimosm_codebook_grid_energy(const mimosm_codebook *codebook) { return codebook->energy; }

void mimosm_unpack_label(uint64_t value, unsigned count, uint8_t *bits)
{
    for (unsigned i = count; i-- > 0; value >>= 1)
        bits[i] = value & 1;
}

static void encode_combination(const mimosm_codebook *codebook, const uint8_t *bits,
                               double complex *vector)
{
    uint8_t relabelled[8] = {0};
    if (codebook->relabel) {
        mimosm_unpack_label(codebook->relabel[mimosm_pack_label(bits, codebook->bits)],
                            codebook->bits, relabelled);
        bits = relabelled;
    }
    const mimosm_combination *combination =
        &codebook->combinations[codebook->by_selector[mimosm_pack_label(bits,
                                                                        codebook->selector_bits)]];
    const mimosm_layout *layout = combination->layout;
    const uint8_t *lowest = bits + codebook->bits - 1;

    memset(vector, 0, codebook->n_tx * sizeof *vector);
    for (unsigned k = 0; k < layout->n_sets; k++) {
        unsigned index = 0;
        for (unsigned bit = 0; bit < layout->sets[k]->bits; bit++)
            index |= (*(lowest - layout->position[k][bit]) & 1U) << bit;
        const double complex point = layout->sets[k]->points[index];
        if (layout->spread == MIMOSM_SPLIT_AXES) {
            vector[combination->antennas[0]] = creal(point);
            vector[combination->antennas[1]] += cimag(point) * I;
        } else if (layout->spread == MIMOSM_BOTH_ANTENNAS) {
            vector[combination->antennas[0]] = vector[combination->antennas[1]] = point;
        } else {
            vector[combination->antennas[k]] = point;
        }
    }
}

static void encode_orthogonal(const mimosm_orthogonal_code *code, size_t n_tx, const uint8_t *bits,
                              double complex *codeword)
{
    memset(codeword, 0, code->slots * n_tx * sizeof *codeword);
    for (size_t axis = 0; axis < 2 * code->symbols; axis++) {
        const double complex point =
            code->set
                ->points[mimosm_pack_label(bits + axis / 2 * code->set->bits, code->set->bits)];
        for (size_t i = 0; i < code->n_entries[axis]; i++) {
            const mimosm_dispersion *entry = &code->entries[axis][i];
            codeword[entry->slot * n_tx + entry->antenna] +=
                entry->weight * (axis % 2 ? cimag(point) : creal(point));
        }
    }
}

void mimosm_codebook_encode(const mimosm_codebook *codebook, const uint8_t *bits,
                            double complex *codeword)
{
    const size_t n_tx = codebook->n_tx, entries = n_tx * codebook->slots;
    if (codebook->form == MIMOSM_COMBINATIONS) {
        encode_combination(codebook, bits, codeword);
    } else if (codebook->form == MIMOSM_TABLE) {
        memcpy(codeword, codebook->table + mimosm_pack_label(bits, codebook->bits) * entries,
               entries * sizeof *codeword);
    } else if (codebook->form == MIMOSM_ORTHOGONAL) {
        encode_orthogonal(codebook->code + mimosm_pack_label(bits, codebook->selector_bits), n_tx,
                          bits + codebook->selector_bits, codeword);
    } else {
        const size_t order = bits[0] & 1U;
        encode_combination(codebook->parts[0], bits + 1, codeword + order * n_tx);
        encode_combination(codebook->parts[1], bits + 1 + codebook->parts[0]->bits,
                           codeword + (1 - order) * n_tx);
    }
}

void mimosm_codebook_codeword(const mimosm_codebook *codebook, uint64_t label,
                              double complex *codeword)
{
    uint8_t bits[MIMOSM_MAX_BITS] = {0};
    mimosm_unpack_label(label, codebook->bits, bits);
    mimosm_codebook_encode(codebook, bits, codeword);
    const double scale = 1 / sqrt(codebook->energy);
    for (unsigned i = 0; i < codebook->slots * codebook->n_tx; i++)
        codeword[i] *= scale;
}

double complex *mimosm_codebook_tabulate(const mimosm_codebook *codebook, mimosm_pool *pool)
{
    const size_t size = (size_t)1 << codebook->bits;
    const size_t entries = (size_t)codebook->slots * codebook->n_tx;
    double complex *table = mimosm_pool_alloc(pool, size * entries, sizeof *table);
    for (size_t label = 0; table && label < size; label++)
        mimosm_codebook_codeword(codebook, label, table + label * entries);
    return table;
}
