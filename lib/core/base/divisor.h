/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <stddef.h>

static inline size_t mimosm_common_divisor(size_t a, size_t b)
{
    while (b) {
        const size_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}
