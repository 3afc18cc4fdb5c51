/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "trellis/viterbi_lanes.h"

typedef uint16_t vshort __attribute__((vector_size(2 * LANES)));

INLINE const mimosm_section *section_of(const mimosm_viterbi *viterbi, size_t step)
{
    return &viterbi->sections[step < viterbi->packet ? 0 : 1 + step - viterbi->packet];
}

void KERNEL(mimosm_viterbi_start)(const mimosm_viterbi *viterbi)
{
    vf *metrics = viterbi->metrics[0];
    for (size_t state = 0; state < viterbi->code->states; state++)
        metrics[state] = vf_set(state ? INFINITY : 0);
}

/* `inputs` is NULL, or the only input that each lane may take. Returns what it has taken off all
 * metrics to keep them small. */
INLINE vf advance(const mimosm_viterbi *viterbi, size_t step, bool by_label, const vu *inputs)
{
    const size_t states = viterbi->code->states;
    const mimosm_section section = *section_of(viterbi, step);
    const vf *restrict old = viterbi->metrics[step % 2], *restrict costs = viterbi->costs;
    vf *restrict metrics = viterbi->metrics[1 - step % 2];
    vshort *restrict winners = (vshort *)viterbi->winners + step * states;
    const mimosm_arrival *arrival = section.arrivals;
    vf least = vf_set(INFINITY);
    for (size_t state = 0; state < states; state++) {
        vf best = vf_set(INFINITY);
        vu winner = vu_set(0);
        for (const mimosm_arrival *end = section.arrivals + section.starts[state + 1];
             arrival < end; arrival++) {
            vf metric = old[arrival->from] + costs[by_label ? arrival->label : arrival->branch];
            if (inputs)
                metric = vf_select(
                    vu_equal(*inputs, vu_set(arrival->branch & (viterbi->code->inputs - 1))),
                    metric, vf_set(INFINITY));
            winner = vu_select(vf_less(metric, best), vu_set(arrival->branch), winner);
            best = vf_min(metric, best);
        }
        metrics[state] = best;
        winners[state] = __builtin_convertvector(winner, vshort);
        least = vf_min(best, least);
    }
    for (size_t state = 0; state < states; state++)
        metrics[state] -= least;
    return least;
}

static void follow_path(const mimosm_viterbi *viterbi, size_t step, bool by_label, size_t first,
                        unsigned count)
{
    const size_t bits = viterbi->code->bits;
    vu inputs = vu_set(0);
    for (unsigned lane = 0; step < viterbi->packet && lane < count; lane++)
        for (size_t bit = 0; bit < bits; bit++)
            inputs[lane] =
                inputs[lane] << 1 |
                (viterbi->path[((first + lane) * viterbi->packet + step) * bits + bit] & 1);
    const vf gained = advance(viterbi, step, by_label, step < viterbi->packet ? &inputs : NULL);
    vf_store_some(viterbi->increments + first * viterbi->steps + step, viterbi->steps, count,
                  gained * viterbi->unit);
}

void KERNEL(mimosm_viterbi_advance)(const mimosm_viterbi *viterbi, size_t step, bool by_label,
                                    size_t first, unsigned count)
{
    if (viterbi->path)
        follow_path(viterbi, step, by_label, first, count);
    else if (by_label)
        advance(viterbi, step, true, NULL);
    else
        advance(viterbi, step, false, NULL);
}

/* Takes one of four sources in each lane, or with `keeps` perhaps none. */
INLINE void select_four(const vf *const from[4], const vmask taken[4], size_t count, bool keeps,
                        vf *restrict to)
{
    for (size_t i = 0; i < count; i++) {
        vf value = keeps ? vf_select(taken[0], from[0][i], to[i]) : from[0][i];
        UNROLL
        for (size_t k = 1; k < 4; k++)
            value = vf_select(taken[k], from[k][i], value);
        to[i] = value;
    }
}

void KERNEL(mimosm_viterbi_inherit)(const mimosm_viterbi *viterbi, size_t step, size_t state,
                                    const vf *by_state, size_t size, const vf *by_label,
                                    size_t extra, vf *to)
{
    const mimosm_section *section = section_of(viterbi, step);
    const size_t first = section->starts[state], end = section->starts[state + 1];
    const vu winner = __builtin_convertvector(
        ((const vshort *)viterbi->winners)[step * viterbi->code->states + state], vu);
    for (size_t at = first; at < end; at += 4) {
        const vf *of_state[4], *of_label[4];
        vmask taken[4];
        UNROLL
        for (size_t k = 0; k < 4; k++) {
            const mimosm_arrival *arrival = &section->arrivals[at + k < end ? at + k : at];
            of_state[k] = by_state + arrival->from * size;
            of_label[k] = by_label + arrival->label * extra;
            taken[k] = vu_equal(winner, vu_set(arrival->branch));
        }
        if (at == first) {
            select_four(of_state, taken, size, false, to);
            select_four(of_label, taken, extra, false, to + size);
        } else {
            select_four(of_state, taken, size, true, to);
            select_four(of_label, taken, extra, true, to + size);
        }
    }
}

/* The lanes take turns, since each one's next load waits for its last. */
INLINE void trace(const mimosm_viterbi *viterbi, size_t bits, unsigned count, uint8_t *restrict out)
{
    const size_t packet = viterbi->packet, row = viterbi->code->states * LANES;
    const uint16_t *winners = viterbi->winners + viterbi->steps * row;
    size_t states[LANES] = {0};
    for (size_t step = viterbi->steps; step-- > 0;) {
        winners -= row;
        for (size_t lane = 0; lane < count; lane++) {
            const size_t branch = winners[states[lane] * LANES + lane];
            states[lane] = branch >> bits;
            for (size_t bit = 0; step < packet && bit < bits; bit++)
                out[(lane * packet + step) * bits + bit] = branch >> (bits - 1 - bit) & 1;
        }
    }
}

void KERNEL(mimosm_viterbi_trace)(const mimosm_viterbi *viterbi, unsigned count, uint8_t *bits)
{
    if (viterbi->code->bits == 2)
        trace(viterbi, 2, count, bits);
    else
        trace(viterbi, viterbi->code->bits, count, bits);
}
