/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <complex.h>
#include <math.h>
#include <stdint.h>

/* The Gold sequence of TS 36.211, section 7.2. */
typedef struct {
    uint32_t first, second;
} gold;

static inline int gold_bit(gold *g)
{
    const uint32_t a = g->first, b = g->second;
    g->first = a >> 1 | ((a ^ a >> 3) & 1) << 30;
    g->second = b >> 1 | ((b ^ b >> 1 ^ b >> 2 ^ b >> 3) & 1) << 30;
    return (int)((a ^ b) & 1);
}

static inline gold gold_start(uint32_t initial, int skipped_symbols)
{
    gold g = {1, initial};
    for (int i = 0; i < 1600 + 2 * skipped_symbols; i++)
        gold_bit(&g);
    return g;
}

static inline double complex gold_symbol(gold *g)
{
    const int re = 1 - 2 * gold_bit(g), im = 1 - 2 * gold_bit(g);
    return (re + im * I) * M_SQRT1_2;
}
