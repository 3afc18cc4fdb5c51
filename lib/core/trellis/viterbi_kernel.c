/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/bits.h"
#include "trellis/viterbi_lanes.h"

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

typedef struct {
    vf metric;
    vu branch;
} survivor;

/* The first one wins a tie. */
INLINE survivor better(survivor a, survivor b)
{
    return (survivor){vf_min(b.metric, a.metric),
                      vu_select(vf_less(b.metric, a.metric), b.branch, a.branch)};
}

INLINE survivor extended(const mimosm_arrival *arrival, const vf *old, const vf *costs,
                         bool by_label)
{
    return (survivor){old[arrival->from] + costs[by_label ? arrival->label : arrival->branch],
                      vu_set(arrival->branch)};
}

/* `inputs` is NULL, or the only input that each lane may take. With `fours`, four branches enter
 * each state. Returns what it has taken off all metrics to keep them small. */
INLINE vf advance(const mimosm_viterbi *viterbi, size_t step, bool by_label, bool fours,
                  const vu *inputs)
{
    const size_t states = viterbi->code->states;
    const mimosm_section section = *section_of(viterbi, step);
    const vf *restrict old = viterbi->metrics[step % 2], *restrict costs = viterbi->costs;
    vf *restrict metrics = viterbi->metrics[1 - step % 2];
    vshort *restrict winners = (vshort *)viterbi->winners + step * states;
    const mimosm_arrival *arrival = section.arrivals;
    vf least = vf_set(INFINITY);
    for (size_t state = 0; state < states; state++) {
        survivor best = {vf_set(INFINITY), vu_set(0)};
        if (fours) {
            best = better(better(extended(arrival, old, costs, by_label),
                                 extended(arrival + 1, old, costs, by_label)),
                          better(extended(arrival + 2, old, costs, by_label),
                                 extended(arrival + 3, old, costs, by_label)));
            arrival += 4;
        }
        for (; !fours && arrival < section.arrivals + section.starts[state + 1]; arrival++) {
            survivor next = extended(arrival, old, costs, by_label);
            if (inputs)
                next.metric = vf_select(
                    vu_equal(*inputs, next.branch & (uint32_t)(viterbi->code->inputs - 1)),
                    next.metric, vf_set(INFINITY));
            best = better(best, next);
        }
        metrics[state] = best.metric;
        winners[state] = vu_narrow(best.branch);
        least = vf_min(best.metric, least);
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
    const vf gained =
        advance(viterbi, step, by_label, false, step < viterbi->packet ? &inputs : NULL);
    vf_store_some(viterbi->increments + first * viterbi->steps + step, viterbi->steps, count,
                  gained * viterbi->unit);
}

void KERNEL(mimosm_viterbi_advance)(const mimosm_viterbi *viterbi, size_t step, bool by_label,
                                    size_t first, unsigned count)
{
    if (viterbi->path)
        follow_path(viterbi, step, by_label, first, count);
    else if (!viterbi->fours || step >= viterbi->packet)
        advance(viterbi, step, by_label, false, NULL);
    else if (by_label)
        advance(viterbi, step, true, true, NULL);
    else
        advance(viterbi, step, false, true, NULL);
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

/* The branch into each lane's own state. */
INLINE vu winner_into(const vshort *winners, size_t states, vu state)
{
#define WINNER_OF_LANE(i) winners[state[i]][i]
    if (states > LANES)
        return (vu){LANE_LIST(WINNER_OF_LANE)};
    vu branch = vu_set(0);
    for (uint32_t each = 0; each < states; each++)
        branch |= vu_select(vu_equal(state, vu_set(each)),
                            __builtin_convertvector(winners[each], vu), vu_set(0));
    return branch;
}

/* The last `length` bits of each lane's word, to rows that lie `stride` apart. */
static void store_bits(vu words, size_t length, unsigned count, size_t stride, uint8_t *to)
{
    for (unsigned lane = 0; lane < count; lane++, to += stride) {
        size_t done = 0;
        for (; done + 8 <= length; done += 8)
            unpack_eight_bits(to + done, (uint8_t)(words[lane] >> (length - 8 - done)));
        for (; done < length; done++)
            to[done] = words[lane] >> (length - 1 - done) & 1;
    }
}

void KERNEL(mimosm_viterbi_trace)(const mimosm_viterbi *viterbi, unsigned count, uint8_t *bits)
{
    const size_t states = viterbi->code->states, width = viterbi->code->bits,
                 group = width <= 2 ? 16 : 8;
    vu state = vu_set(0), words = vu_set(0);
    size_t length = 0;
    for (size_t step = viterbi->steps; step-- > 0;) {
        const vu branch =
            winner_into((const vshort *)viterbi->winners + step * states, states, state);
        state = branch >> width;
        if (step >= viterbi->packet)
            continue;
        words |= (branch ^ state << width) << length;
        length += width;
        if (step & (group - 1))
            continue;
        store_bits(words, length, count, viterbi->packet * width, bits + step * width);
        words = vu_set(0);
        length = 0;
    }
}
