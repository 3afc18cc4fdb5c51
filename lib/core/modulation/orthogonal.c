/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "modulation/orthogonal.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* An entry is ±Re(one symbol) ± j·Im(one symbol), with the symbols counted from 1: {2, 2} is the
 * second symbol, and {−2, 2} is minus its conjugate. */
/* clang-format off */
static const struct {
    size_t symbols, slots;
    int entries[8][4][2];
} designs[] = {
    [MIMOSM_ALAMOUTI] = {2, 2, {{{1,1}, {2,2}},
                                {{-2,2}, {1,-1}}}},
    [MIMOSM_RATE_HALF] = {4, 8, {{{1,1}, {2,2}, {3,3}, {4,4}},
                                 {{-2,-2}, {1,1}, {-4,-4}, {3,3}},
                                 {{-3,-3}, {4,4}, {1,1}, {-2,-2}},
                                 {{-4,-4}, {-3,-3}, {2,2}, {1,1}},
                                 {{1,-1}, {2,-2}, {3,-3}, {4,-4}},
                                 {{-2,2}, {1,-1}, {-4,4}, {3,-3}},
                                 {{-3,3}, {4,-4}, {1,-1}, {-2,2}},
                                 {{-4,4}, {-3,3}, {2,-2}, {1,-1}}}},
    [MIMOSM_RATE_THREE_QUARTERS] = {3, 4, {{{1,1}, {2,2}, {3,3}, {3,3}},
                                           {{-2,2}, {1,-1}, {3,3}, {-3,-3}},
                                           {{3,-3}, {3,-3}, {-1,2}, {-2,1}},
                                           {{3,-3}, {-3,3}, {2,1}, {-1,-2}}}},
};
/* clang-format on */

static mimosm_orthogonal_code *create_plain(mimosm_pool *pool, mimosm_orthogonal_design design,
                                            size_t n_tx, const char *constellation)
{
    mimosm_orthogonal_code *code = mimosm_pool_alloc(pool, 1, sizeof *code);
    const mimosm_point_set *set = mimosm_point_set_create(pool, constellation);
    if (!code || !set)
        return NULL;
    code->set = set;
    code->symbols = designs[design].symbols;
    code->slots = designs[design].slots;
    for (size_t i = 0; i < code->slots * n_tx; i++) {
        for (size_t part = 0; part < 2; part++) {
            const int entry = designs[design].entries[i / n_tx][i % n_tx][part];
            const size_t axis = 2 * (size_t)(abs(entry) - 1) + part;
            /* At rate 3/4 the third symbol comes twice in each column. */
            const double size =
                design == MIMOSM_RATE_THREE_QUARTERS && abs(entry) == 3 ? M_SQRT1_2 : 1;
            code->entries[axis][code->n_entries[axis]++] =
                (mimosm_dispersion){i / n_tx, i % n_tx, copysign(size, entry) * (part ? I : 1)};
        }
    }
    return code;
}

/* Each maximises the least determinant between codewords of overlapping pairs. */
double mimosm_stbcsm_angle(const char *constellation)
{
    static const struct {
        const char *name;
        double angle;
    } angles[] = {
        {"bpsk", M_PI_2}, {"qpsk", 0.61}, {"4psk", 0.61}, {"8psk", 0.30}, {"16qam", 0.75}};
    for (size_t i = 0; i < sizeof angles / sizeof *angles; i++)
        if (strcmp(constellation, angles[i].name) == 0)
            return angles[i].angle;
    return 0;
}

mimosm_orthogonal_code *mimosm_orthogonal_code_create(mimosm_pool *pool,
                                                      mimosm_orthogonal_design design, size_t n_tx,
                                                      const char *constellation)
{
    if (design != MIMOSM_ALAMOUTI_ON_PAIRS)
        return create_plain(pool, design, n_tx, constellation);
    static const size_t pairs[4][2] = {{0, 1}, {2, 3}, {1, 2}, {3, 0}};
    const mimosm_orthogonal_code *plain = create_plain(pool, MIMOSM_ALAMOUTI, 2, constellation);
    mimosm_orthogonal_code *variants = mimosm_pool_alloc(pool, 4, sizeof *variants);
    for (size_t v = 0; plain && variants && v < 4; v++) {
        variants[v] = *plain;
        for (size_t i = 0; i < 8; i++) {
            mimosm_dispersion *entry = &variants[v].entries[i / 2][i % 2];
            entry->antenna = pairs[v][entry->antenna];
            entry->weight *= v < 2 ? 1 : cexp(I * mimosm_stbcsm_angle(constellation));
        }
    }
    return plain ? variants : NULL;
}
