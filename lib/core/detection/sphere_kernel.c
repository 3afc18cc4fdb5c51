/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One depth-first search finds the best vector and each bit's rival (Studer, Burg and Bölcskei's
 * single tree search). Vectors take different ways through their trees, so each lane goes alone. */
#include "detection/large_lanes.h"

enum { LEVELS = MIMOSM_MAX_COORDINATES };

typedef struct {
    const mimosm_large_detector *detector;
    float weights[LEVELS], targets[LEVELS], couplings[LEVELS][LEVELS], x[LEVELS];
    float reach[MIMOSM_MAX_STREAM_BITS];
    unsigned path[LEVELS], best[LEVELS];
    float least;
    float rivals[MIMOSM_MAX_STREAM_BITS]; /* the least metric with that bit unlike the best's */
    /* The largest metric that is still of use: to each bit, to the bits of a level and those below
     * it, and to the bits in which the path above a level differs from the best. */
    float bounds[MIMOSM_MAX_STREAM_BITS], below[LEVELS + 1], above[LEVELS];
} search;

INLINE float larger(float a, float b) { return a > b ? a : b; }

static void open_level(search *s, size_t l, float metric)
{
    const mimosm_level *level = &s->detector->levels[l];
    const float *costs = s->detector->lane_costs + level->first_cost;
    float *open = s->detector->lane_open + level->first_cost;
    for (unsigned c = 0; c < level->coordinates; c++) {
        const size_t own = level->first + c;
        float centre = s->targets[own];
        for (size_t d = (own | 1) + 1; d < 2 * s->detector->n_tx; d++)
            centre -= s->couplings[own][d] * s->x[d];
        for (size_t choice = 0; choice < level->size; choice++) {
            const float miss = centre - level->values[c][choice];
            open[choice] =
                (c ? open[choice] : metric + costs[choice]) + s->weights[own] * miss * miss;
        }
    }
}

INLINE float bound_with(const search *s, size_t l)
{
    const float *bounds = s->bounds + s->detector->levels[l].first_bit;
    float bound = s->above[l];
    for (unsigned left = s->path[l] ^ s->best[l]; left; left &= left - 1)
        bound = larger(bound, bounds[__builtin_ctz(left)]);
    return bound;
}

static void take_leaf(search *s, float metric)
{
    const size_t n = s->detector->n_levels;
    const bool better = metric < s->least;
    const float rival = better ? s->least : metric;
    s->least = better ? metric : s->least;
    s->below[n] = s->least;
    for (size_t l = n; l-- > 0;) {
        const mimosm_level *level = &s->detector->levels[l];
        s->below[l] = s->below[l + 1];
        for (unsigned bit = 0, at = level->first_bit; bit < level->bits; bit++, at++) {
            if ((s->path[l] ^ s->best[l]) >> bit & 1 &&
                rival < s->rivals[at] + (better ? INFINITY : 0))
                s->rivals[at] = rival;
            const float far = s->least + s->reach[at];
            s->bounds[at] = s->rivals[at] < far ? s->rivals[at] : far;
            s->below[l] = larger(s->below[l], s->bounds[at]);
        }
        s->best[l] = better ? s->path[l] : s->best[l];
    }
    for (size_t l = 0; l + 1 < n; l++)
        s->above[l + 1] = bound_with(s, l);
}

/* Returns false if it ran out of nodes. It always reaches one leaf. */
static bool walk(search *s)
{
    const mimosm_large_detector *detector = s->detector;
    const size_t n = detector->n_levels;
    open_level(s, 0, 0);
    for (size_t l = 0, nodes = 0;;) {
        const mimosm_level *level = &detector->levels[l];
        float *open = detector->lane_open + level->first_cost, metric = INFINITY;
        unsigned choice = 0;
        for (unsigned other = 0; other < level->size; other++) {
            choice = open[other] < metric ? other : choice;
            metric = open[other] < metric ? open[other] : metric;
        }
        if (!(metric < larger(s->above[l], s->below[l]))) {
            if (l-- == 0)
                return true;
            continue;
        }
        if (++nodes > (size_t)detector->config.effort && nodes > n)
            return false;
        open[choice] = INFINITY;
        s->path[l] = choice;
        const float bound = bound_with(s, l);
        if (metric >= larger(bound, s->below[l + 1]))
            continue;
        if (l + 1 == n) {
            take_leaf(s, metric);
            continue;
        }
        for (unsigned c = 0; c < level->coordinates; c++)
            s->x[level->first + c] = level->values[c][choice];
        s->above[++l] = bound;
        open_level(s, l, metric);
    }
}

static void start(search *s, const large_tree *tree, const vf *reach, unsigned lane)
{
    const mimosm_large_detector *detector = s->detector;
    const size_t size = 2 * detector->n_tx;
    for (size_t c = 0; c < size; c++) {
        s->weights[c] = tree->weights[c][lane];
        s->targets[c] = tree->targets[c][lane];
        for (size_t d = (c | 1) + 1; d < size; d++)
            s->couplings[c][d] = tree->couplings[c * size + d][lane];
    }
    for (size_t i = 0; i < detector->n_costs; i++)
        detector->lane_costs[i] = tree->costs[i][lane];
    for (size_t bit = 0; bit < detector->bits; bit++) {
        s->reach[bit] = reach[bit][lane];
        s->rivals[bit] = s->bounds[bit] = INFINITY;
    }
    for (size_t l = 0; l < detector->n_levels; l++) {
        s->best[l] = 0;
        s->above[l] = 0;
        s->below[l] = INFINITY;
    }
    s->least = s->below[detector->n_levels] = INFINITY;
}

void KERNEL(mimosm_search_sphere)(mimosm_large_detector *detector, const large_tree *tree,
                                  const vf *reach, const vu *active, vf *margins)
{
    search s = {.detector = detector};
    memset(margins, 0, detector->bits * sizeof *margins);
    for (unsigned lane = 0; lane < LANES; lane++) {
        if (!(*active)[lane])
            continue;
        start(&s, tree, reach, lane);
        detector->truncated += !walk(&s);
        for (size_t l = 0; l < detector->n_levels; l++) {
            const mimosm_level *level = &detector->levels[l];
            for (unsigned bit = 0, at = level->first_bit; bit < level->bits; bit++, at++) {
                const float margin = detector->out.soft ? s.rivals[at] - s.least : 1;
                margins[at][lane] = s.best[l] >> bit & 1 ? margin : -margin;
            }
        }
    }
}
