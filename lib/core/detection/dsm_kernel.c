/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lanes run across codewords. If slot j repeats slot i of the last codeword, its best symbol has a
 * cost of its own, so the permutation is an assignment of least total cost. A recursion over the
 * sets of used i finds it in n·2^(n−1) additions. Only the first ranks are codewords, so the
 * candidates are the last of them, and its prefixes with a smaller next entry and the best rest. */
#include "detection/dsm_detector_private.h"
#include "detection/output_lanes.h"
#include "detection/slicer_lanes.h"

enum { MOST = MIMOSM_MAX_DSM_ANTENNAS };

typedef struct {
    vf cost;
    vu rank;
} choice;

INLINE choice cheaper(choice a, vf cost, vu rank)
{
    return (choice){vf_min(cost, a.cost), vu_select(vf_less(cost, a.cost), rank, a.rank)};
}

/* v[j][i] = (last slot i)ᴴ·(slot j) */
static void correlate(const mimosm_dsm_detector *detector, const mimosm_complex *const *rx,
                      size_t last, unsigned count, vc *restrict v)
{
    const size_t n = detector->code.n_tx;
    memset(v, 0, n * n * sizeof *v);
    for (size_t r = 0; r < detector->n_rx; r++) {
        vc before[MOST], now[MOST];
        load_rows((const float *)(rx[r] + last), 2 * n, 2 * n, count, (vf *)before);
        load_rows((const float *)(rx[r] + last + n), 2 * n, 2 * n, count, (vf *)now);
        for (size_t j = 0; j < n; j++)
            for (size_t i = 0; i < n; i++)
                v[j * n + i] = vc_add_conj_mul(v[j * n + i], before[i], now[j]);
    }
}

/* The best of `start` and of going on from `used` with an entry below `limit`. */
INLINE choice extend(choice start, const choice *rest, const vf *costs, size_t n, unsigned used,
                     unsigned limit, choice prefix)
{
    const size_t slot = (size_t)__builtin_popcount(used);
    const uint32_t later = mimosm_factorial(n - 1 - slot);
    vu rank = prefix.rank;
    for (unsigned left = ~used & ((1U << limit) - 1); left; left &= left - 1, rank += later) {
        const int i = __builtin_ctz(left);
        const choice *next = &rest[used | 1U << i];
        start = cheaper(start, prefix.cost + costs[slot * n + i] + next->cost, rank + next->rank);
    }
    return start;
}

static vu best_rank(const mimosm_dsm_code *code, const vf *costs)
{
    const size_t n = code->n_tx;
    const unsigned all = (1U << n) - 1;
    const choice none = {vf_set(INFINITY), {0}}, empty = {vf_set(0), {0}};
    choice rest[1 << MOST];
    rest[all] = empty;
    for (unsigned used = all - 1; used > 0; used--)
        rest[used] = extend(none, rest, costs, n, used, (unsigned)n, empty);

    choice best = none, prefix = empty;
    uint32_t digits = code->permutations[(1U << code->rank_bits) - 1];
    for (unsigned slot = 0, used = 0; slot < n; slot++, digits >>= 4) {
        const unsigned i = digits & 15;
        best = extend(best, rest, costs, n, used, i, prefix);
        prefix.cost += costs[slot * n + i];
        prefix.rank +=
            (uint32_t)__builtin_popcount(~used & ((1U << i) - 1)) * mimosm_factorial(n - 1 - slot);
        used |= 1U << i;
    }
    return cheaper(best, prefix.cost, prefix.rank).rank;
}

/* Appends a field of the label, as margins whose signs are its bits. */
INLINE vf *add_field(vf *margins, vu value, unsigned bits)
{
    while (bits-- > 0)
        *margins++ = vf_from_int((vi)(value >> bits & 1));
    return margins;
}

void KERNEL(mimosm_detect_dsm)(const mimosm_dsm_detector *detector, const mimosm_complex *const *rx,
                               size_t first, uint8_t *bits)
{
    const mimosm_dsm_code *code = &detector->code;
    const size_t n = code->n_tx;
    for (size_t done = 0; done < code->block; done += LANES) {
        const unsigned count = lanes_left(done, code->block);
        vc v[MOST * MOST];
        vf costs[MOST * MOST], margins[MOST * (MIMOSM_MAX_SET_BITS + 2)];
        correlate(detector, rx, first + done * n, count, v);
        /* All symbols have one energy, so a gain of 0 leaves it out, and with it the scale. */
        for (size_t j = 0; j < n; j++) {
            const mimosm_slicer *slicer = detector->slicers[j];
            const slice_gain gain = prepare_slice(slicer, slicer->method, vf_set(0));
            for (size_t i = 0; i < n; i++)
                costs[j * n + i] = slice_cost(slicer, slicer->method, &gain, v[j * n + i]);
        }
        const vu rank = best_rank(code, costs);
        vu digits = vu_lookup(code->permutations, (vi)rank);
        vf *field = add_field(margins, rank, code->rank_bits);
        for (size_t j = 0; j < n; j++, digits >>= 4) {
            vc chosen = v[j * n];
            for (size_t i = 1; i < n; i++)
                chosen = vc_select(vf_less(vf_set((float)i - 0.5F), vf_from_int((vi)(digits & 15))),
                                   v[j * n + i], chosen);
            field = add_field(field, slice_label(detector->slicers[j], vf_set(0), chosen),
                              code->sets[j]->bits);
        }
        store_signs(&detector->out, margins, code->bits, bits + done * code->bits, count);
    }
}
