/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Each codeword depends on the last, so there is nothing to put in lanes. The state is whole
 * numbers, and does not drift. */
#include "modulation/codebook_private.h"
#include "modulation/dsm_code.h"

#include <complex.h>
#include <math.h>
#include <string.h>

enum { PHASES = 1 << MIMOSM_MAX_SET_BITS };

struct mimosm_dsm_encoder {
    mimosm_pool pool;
    mimosm_dsm_code code;
    uint16_t steps[MIMOSM_MAX_DSM_ANTENNAS][PHASES]; /* each symbol's phase, by slot and label */
    mimosm_complex phasors[PHASES];
};

mimosm_dsm_encoder *mimosm_dsm_encoder_create(const mimosm_dsm_config *config, mimosm_error *error)
{
    mimosm_dsm_encoder *encoder = mimosm_object_create(sizeof *encoder, error);
    if (!encoder || !mimosm_dsm_code_init(&encoder->code, &encoder->pool, config, error)) {
        mimosm_dsm_encoder_destroy(encoder);
        return NULL;
    }
    for (size_t slot = 0; slot < encoder->code.n_tx; slot++) {
        const mimosm_point_set *set = encoder->code.sets[slot];
        for (size_t label = 0; label < (size_t)1 << set->bits; label++)
            encoder->steps[slot][label] =
                (uint16_t)(lround(carg(set->points[label]) / (2 * M_PI) * PHASES + PHASES) %
                           PHASES);
    }
    for (unsigned phase = 0; phase < PHASES; phase++)
        encoder->phasors[phase] = (mimosm_complex)mimosm_psk_point(phase, PHASES);
    return encoder;
}

int mimosm_dsm_encoder_bits(const mimosm_dsm_encoder *encoder) { return (int)encoder->code.bits; }

/* What each slot of the last codeword sent. */
typedef struct {
    uint32_t antennas[MIMOSM_MAX_DSM_ANTENNAS], phases[MIMOSM_MAX_DSM_ANTENNAS];
} state;

static state next_state(const mimosm_dsm_encoder *encoder, const state *last, const uint8_t *bits)
{
    const mimosm_dsm_code *code = &encoder->code;
    uint32_t digits = code->permutations[mimosm_pack_label(bits, code->rank_bits)];
    state next = {0};
    bits += code->rank_bits;
    for (size_t slot = 0; slot < code->n_tx; bits += code->sets[slot++]->bits, digits >>= 4) {
        const uint32_t step = encoder->steps[slot][mimosm_pack_label(bits, code->sets[slot]->bits)];
        next.antennas[slot] = last->antennas[digits & 15];
        next.phases[slot] = (last->phases[digits & 15] + step) % PHASES;
    }
    return next;
}

void mimosm_dsm_encoder_process(mimosm_dsm_encoder *encoder, const uint8_t *bits,
                                mimosm_complex *const *tx, size_t frames)
{
    const size_t n_tx = encoder->code.n_tx, length = n_tx * (encoder->code.block + 1);
    for (size_t first = 0; first < frames * length; first += length) {
        for (size_t a = 0; a < n_tx; a++)
            memset(tx[a] + first, 0, length * sizeof **tx);
        state now = {{0, 1, 2, 3, 4, 5, 6, 7}, {0}};
        for (size_t use = 0; use < length; use += n_tx) {
            if (use) {
                now = next_state(encoder, &now, bits);
                bits += encoder->code.bits;
            }
            for (size_t slot = 0; slot < n_tx; slot++)
                tx[now.antennas[slot]][first + use + slot] = encoder->phasors[now.phases[slot]];
        }
    }
}

void mimosm_dsm_encoder_destroy(mimosm_dsm_encoder *encoder) { mimosm_object_destroy(encoder); }
