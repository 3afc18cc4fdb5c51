/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "trellis/viterbi.h"

#include <complex.h>
#include <math.h>

/* `only` has each state's one input, or is NULL for all. */
static void fill_section(mimosm_section *section, const mimosm_trellis_code *code,
                         const uint8_t *only)
{
    size_t count = 0;
    for (size_t state = 0; state < code->states; state++) {
        for (size_t branch = 0; branch < code->states * code->inputs; branch++) {
            const size_t from = branch >> code->bits;
            if (code->values.next_states[branch] == state &&
                (!only || only[from] == (branch & (code->inputs - 1))))
                section->arrivals[count++] =
                    (mimosm_arrival){(uint32_t)branch, (uint16_t)from, code->values.labels[branch]};
        }
        section->starts[state + 1] = (uint16_t)count;
    }
}

static void fill_terms(mimosm_viterbi *viterbi)
{
    const mimosm_trellis_code *code = viterbi->code;
    float *term = viterbi->terms;
    viterbi->constant_modulus = true;
    for (size_t use = 0; use < code->n_labels * code->slots; use++) {
        const double complex *x = code->values.points + use * code->n_tx;
        for (size_t a = 0; a < code->n_tx; a++) {
            *term++ = (float)(-2 * creal(x[a]));
            *term++ = (float)(-2 * cimag(x[a]));
        }
        for (size_t a = 0; a < code->n_tx; a++) {
            for (size_t b = a + 1; b < code->n_tx; b++) {
                *term++ = (float)(2 * creal(conj(x[a]) * x[b]));
                *term++ = (float)(-2 * cimag(conj(x[a]) * x[b]));
            }
        }
        for (size_t a = 0; a < code->n_tx; a++) {
            *term++ = (float)creal(conj(x[a]) * x[a]);
            viterbi->constant_modulus &= fabs(creal(conj(x[a]) * x[a]) - code->powers[a]) < 1e-9;
        }
    }
}

bool mimosm_viterbi_init(mimosm_viterbi *viterbi, mimosm_pool *pool,
                         const mimosm_trellis_code *code, size_t packet, mimosm_isa_id isa,
                         mimosm_error *error)
{
    const size_t states = code->states, branches = states * code->inputs,
                 width = code->n_tx * (code->n_tx + 2);
    *viterbi = (mimosm_viterbi){
        .code = code, .packet = packet, .steps = packet + code->tail, .width = width};
    viterbi->sections = mimosm_pool_alloc(pool, 1 + code->tail, sizeof *viterbi->sections);
    viterbi->metrics[0] = mimosm_pool_real_lanes(pool, states);
    viterbi->metrics[1] = mimosm_pool_real_lanes(pool, states);
    viterbi->winners = mimosm_pool_alloc(pool, viterbi->steps * states * mimosm_isa_lanes(isa),
                                         sizeof *viterbi->winners);
    viterbi->costs = mimosm_pool_real_lanes(pool, branches);
    viterbi->terms = mimosm_pool_alloc(pool, code->n_labels * code->slots * width, sizeof(float));
    viterbi->features = mimosm_pool_real_lanes(pool, code->slots * width);
    for (size_t i = 0; !pool->failed && i <= code->tail; i++) {
        mimosm_section *section = &viterbi->sections[i];
        section->starts = mimosm_pool_alloc(pool, states + 1, sizeof *section->starts);
        section->arrivals =
            mimosm_pool_alloc(pool, i ? states : branches, sizeof *section->arrivals);
        if (!pool->failed)
            fill_section(section, code, i ? code->tail_inputs + (i - 1) * states : NULL);
    }
    if (!mimosm_pool_ok(pool, error))
        return false;
    viterbi->fours = true;
    for (size_t state = 0; state <= states; state++)
        viterbi->fours &= viterbi->sections[0].starts[state] == 4 * state;
    fill_terms(viterbi);
    return true;
}
