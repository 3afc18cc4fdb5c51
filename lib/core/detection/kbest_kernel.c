/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Each lane keeps its own survivors, as packed paths. A sorting network picks them, by keys that
 * are metrics with the candidate's number in their lowest bits. */
#include "detection/large_lanes.h"
#include "detection/slicer_lanes.h"

typedef struct {
    size_t count;
    vf *metrics;
    vu *paths, *spare; /* [word][survivor] */
} survivors;

INLINE vu choice_of(const mimosm_level *level, const vu *paths, size_t k, size_t survivor)
{
    return paths[level->word * k + survivor] >> level->shift & (level->size - 1);
}

/* Every choice of level `l` after every survivor. */
static void expand(const mimosm_large_detector *detector, const large_tree *tree, size_t l,
                   const survivors *kept, vf *restrict candidates)
{
    const mimosm_level *level = &detector->levels[l];
    const size_t k = (size_t)detector->config.effort, step = 2 * detector->n_tx, size = level->size,
                 later = level->first | 1;
    const vf *costs = tree->costs + level->first_cost;
    for (size_t s = 0; s < kept->count; s++)
        for (size_t choice = 0; choice < size; choice++)
            candidates[s * size + choice] = kept->metrics[s] + costs[choice];
    vf *restrict centres = detector->keys;
    for (unsigned c = 0; c < level->coordinates; c++) {
        const vf *couplings = tree->couplings + (level->first + c) * step;
        for (size_t s = 0; s < kept->count; s++)
            centres[s] = tree->targets[level->first + c];
        for (const mimosm_level *above = detector->levels; above->first > later; above++)
            for (unsigned d = 0; d < above->coordinates; d++) {
                const mimosm_level own = *above;
                const vf coupling = couplings[own.first + d];
                for (size_t s = 0; s < kept->count; s++)
                    centres[s] -= coupling * vf_lookup(own.values[d], own.size,
                                                       choice_of(&own, kept->paths, k, s));
            }
        const vf weight = tree->weights[level->first + c];
        for (size_t s = 0; s < kept->count; s++)
            for (size_t choice = 0; choice < size; choice++) {
                const vf miss = centres[s] - level->values[c][choice];
                candidates[s * size + choice] += weight * miss * miss;
            }
    }
}

INLINE void order(vu *low, vu *high)
{
    const vu first = *low, second = *high;
    *low = vu_min(first, second);
    *high = vu_max(first, second);
}

#define WHOLLY _Pragma("GCC unroll 16")
enum { BLOCK = MIMOSM_SORTED_BLOCK };

/* Batcher's odd-even merge sort, in registers. Metrics are not negative, so they compare as
 * integers. */
INLINE void sort_block(const vf *candidates, size_t first, size_t count, uint32_t mask, vu *to)
{
    vu keys[BLOCK];
    WHOLLY
    for (size_t i = 0; i < BLOCK; i++)
        keys[i] = first + i < count
                      ? ((vu)candidates[first + i] & (INT32_MAX & ~mask)) | (uint32_t)(first + i)
                      : vu_set(UINT32_MAX);
    WHOLLY
    for (unsigned stage = 0; stage < 4; stage++) {
        WHOLLY
        for (unsigned step = 0; step <= stage; step++) {
            const unsigned sorted = 1U << stage, gap = sorted >> step, start = step ? gap : 0;
            WHOLLY
            for (unsigned low = 0; low < BLOCK; low++)
                if (low >= start && !((low - start) & gap) && (low ^ (low + gap)) < 2 * sorted)
                    order(keys + low, keys + low + gap);
        }
    }
    memcpy(to, keys, sizeof keys);
}

/* Sorts keys that first rise and then fall, or a rotation of such. */
INLINE void sort_bitonic(vu *keys, size_t count)
{
    for (size_t gap = count / 2; gap >= BLOCK; gap /= 2)
        for (size_t low = 0; low < count; low = (low + gap + 1) & ~gap)
            order(keys + low, keys + low + gap);
    for (vu *block = keys; block < keys + count; block += BLOCK) {
        WHOLLY
        for (unsigned step = 1; step <= 4; step++) {
            WHOLLY
            for (unsigned low = 0; low < BLOCK; low++)
                if (!(low & BLOCK >> step))
                    order(block + low, block + low + (BLOCK >> step));
        }
    }
}

/* Leaves the least keys in order. */
static void find_least(const vf *candidates, size_t count, uint32_t mask, size_t group, vu *best)
{
    for (size_t first = 0; first < count; first += group) {
        vu *keys = first ? best + group : best;
        for (size_t i = 0; i < group; i += BLOCK)
            sort_block(candidates, first + i, count, mask, keys + i);
        for (size_t half = BLOCK; half < group; half *= 2)
            for (vu *pair = keys; pair < keys + group; pair += 2 * half) {
                for (size_t i = 0; i < half; i++)
                    order(pair + i, pair + 2 * half - 1 - i);
                sort_bitonic(pair, half);
                sort_bitonic(pair + half, half);
            }
        if (!first)
            continue;
        for (size_t i = 0; i < group; i++)
            best[i] = vu_min(best[i], keys[group - 1 - i]);
        sort_bitonic(best, group);
    }
}

INLINE vu own_entry(const void *vectors, vu index)
{
    return vu_lookup(vectors, (vi)(index * LANES + vu_iota()));
}

static void keep_best(const mimosm_large_detector *detector, const mimosm_level *level,
                      const vf *candidates, survivors *kept)
{
    const size_t k = (size_t)detector->config.effort, count = kept->count * level->size;
    const uint32_t mask = UINT32_MAX >> __builtin_clz((uint32_t)count - 1);
    vu *keys = detector->keys, *paths = kept->spare;
    if (count > k)
        find_least(candidates, count, mask, detector->group, keys);
    kept->count = count > k ? k : count;
    for (size_t s = 0; s < kept->count; s++) {
        const vu number = count > k ? keys[s] & mask : vu_set((uint32_t)s);
        kept->metrics[s] = count > k ? (vf)own_entry(candidates, number) : candidates[s];
        for (size_t word = 0; word <= level->word; word++) {
            const vu *before = kept->paths + word * k;
            paths[word * k + s] = word == level->word && !level->shift ? vu_set(0)
                                  : count > k ? own_entry(before, number >> level->bits)
                                              : before[s >> level->bits];
        }
        paths[level->word * k + s] |= (number & (level->size - 1)) << level->shift;
    }
    kept->spare = kept->paths;
    kept->paths = paths;
}

/* All candidates of the last level count, and not only the best of them. */
static void weigh(const mimosm_large_detector *detector, const survivors *kept, vf *candidates,
                  vf *margins)
{
    const mimosm_level *last = &detector->levels[detector->n_levels - 1];
    const size_t k = (size_t)detector->config.effort;
    for (size_t s = 0; s < kept->count; s++) {
        vf least = vf_set(INFINITY);
        for (size_t choice = 0; choice < last->size; choice++) {
            least = vf_min(candidates[s * last->size + choice], least);
            candidates[choice] = vf_min(candidates[s * last->size + choice], candidates[choice]);
        }
        kept->metrics[s] = least;
    }
    for (unsigned bit = last->bits; bit-- > 0;) {
        const bit_minima least = fold_top_bit(candidates, bit, no_minima());
        margins[last->first_bit + bit] = least.of[0] - least.of[1];
    }
    for (const mimosm_level *level = detector->levels; level < last; level++)
        for (unsigned bit = 0; bit < level->bits; bit++) {
            bit_minima least = no_minima();
            for (size_t s = 0; s < kept->count; s++) {
                const vmask zero = vu_equal(
                    kept->paths[level->word * k + s] & 1U << (level->shift + bit), vu_set(0));
                least.of[0] = vf_select(zero, vf_min(kept->metrics[s], least.of[0]), least.of[0]);
                least.of[1] = vf_select(zero, least.of[1], vf_min(kept->metrics[s], least.of[1]));
            }
            margins[level->first_bit + bit] = least.of[0] - least.of[1];
        }
}

void KERNEL(mimosm_search_kbest)(const mimosm_large_detector *detector, const large_tree *tree,
                                 vf *margins)
{
    vu *paths = detector->paths;
    survivors kept = {1, detector->metrics, paths,
                      paths + detector->words * (size_t)detector->config.effort};
    kept.metrics[0] = vf_set(0);
    for (size_t l = 0; l < detector->n_levels; l++) {
        expand(detector, tree, l, &kept, detector->candidates);
        if (l + 1 < detector->n_levels)
            keep_best(detector, &detector->levels[l], detector->candidates, &kept);
    }
    weigh(detector, &kept, detector->candidates, margins);
}
