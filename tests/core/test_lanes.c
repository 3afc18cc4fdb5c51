/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The lane type against libm, scalar loops and published vectors. */
#include "base/csi_lanes.h"
#include "base/random_lanes.h"
#include "harness.h"

#include <complex.h>

/* The known answers of the Random123 library: counter, key, result. */
static void threefry_gives_the_known_answers(void)
{
    static const uint32_t cases[][3][4] = {
        {{0}, {0}, {0x531c7e4f, 0x39491ee5, 0x2c855a92, 0x3d6abf9a}},
        {{~0U, ~0U, ~0U, ~0U},
         {~0U, ~0U, ~0U, ~0U},
         {0xc4189358, 0x1c9cc83a, 0xd5881c67, 0x6a0a89e0}},
        {{0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344},
         {0xa4093822, 0x299f31d0, 0x082efa98, 0xec4e6c89},
         {0x4aa71d8f, 0x734738c2, 0x431fc6a8, 0xae6debf1}}};
    for (size_t c = 0; c < 3; c++) {
        vu words[4];
        for (size_t i = 0; i < 4; i++)
            words[i] = vu_set(cases[c][0][i]);
        threefry(cases[c][1], words);
        for (size_t i = 0; i < 4; i++)
            CHECK(words[i][LANES - 1] == cases[c][2][i]);
    }
}

static void positions_carry_into_the_high_word(void)
{
    const vposition at = positions_from(UINT64_C(0x5fffffffe), vu_iota());
    for (unsigned lane = 0; lane < LANES; lane++)
        CHECK(((uint64_t)at.high[lane] << 32 | at.low[lane]) == UINT64_C(0x5fffffffe) + lane);
}

static void functions_match_libm(void)
{
    for (int trial = 0; trial < 20000; trial++) {
        const float turns = (float)(80 * uniform() - 40), x = (float)exp(-23 * uniform());
        const vc phasor = vc_phasor(vf_set(turns));
        CHECK(cabs(phasor.re[1] + I * phasor.im[1] - cexp(2 * M_PI * I * turns)) < 4e-7);
        CHECK(fabs(vf_log(vf_set(x))[2] / log((double)x) - 1) < 4e-7);
    }
    CHECK(fabsf(complex_normal(vu_set(0), vu_set(0), 1).re[0] - sqrtf(32 * logf(2))) < 1e-5);
    CHECK(complex_normal(vu_set(~0U), vu_set(0), 1).re[0] == 0);
    CHECK(vf_clamp(vf_set(NAN), 2, 5)[0] == 2);
}

static void rows_transpose_at_every_width(void)
{
    for (size_t width = 1; width <= 19; width++) {
        for (unsigned count = 1; count <= LANES; count++) {
            float *rows = exact(LANES * width, sizeof *rows),
                  *back = exact(LANES * width, sizeof *back);
            vf columns[19];
            for (size_t i = 0; i < count * width; i++)
                rows[i] = (float)i + 1;
            load_rows(rows, width, width, count, columns);
            for (size_t i = 0; i < count * width; i++)
                CHECK(columns[i % width][i / width] == rows[i]);
            store_rows(back, width, count, columns);
            for (size_t i = 0; i < LANES * width; i++)
                CHECK(back[i] == rows[i]);
        }
    }
}

static void lanes_find_their_hold(void)
{
    for (int trial = 0; trial < 20000; trial++) {
        const uint32_t hold = (uint32_t)pow(2, 31 * uniform() * uniform());
        const unsigned stride = 1 + (unsigned)(16 * uniform());
        const uint64_t use =
            ((uint64_t)(1e9 * uniform()) + 300) * hold - (uint64_t)(300 * uniform());
        vu offsets;
        const uint64_t first = items_of_lanes(hold, use, stride, LANES, &offsets);
        for (uint64_t lane = 0; lane < LANES; lane++)
            CHECK(first + offsets[lane] == (use + lane * stride) / hold);
    }
}

static void test_exp(void)
{
    for (int i = 0; i < 20000; i++) {
        const float x = (float)(170 * uniform() - 85);
        CHECK(fabs(vf_exp(vf_set(x))[LANES - 1] / exp((double)x) - 1) < 3e-7);
    }
}

void run_tests(void)
{
    test_exp();
    threefry_gives_the_known_answers();
    positions_carry_into_the_high_word();
    functions_match_libm();
    rows_transpose_at_every_width();
    lanes_find_their_hold();
}
