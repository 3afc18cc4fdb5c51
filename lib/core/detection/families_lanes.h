/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/lanes.h"
#include "detection/families.h"

/* Σ weight·values[index] over one list. */
INLINE vc weighted_sum(const mimosm_factor_lists *lists, size_t list, const vc *values)
{
    vc sum = vc_zero();
    for (size_t i = lists->starts[list], end = lists->starts[list + 1]; i < end; i++)
        sum = vc_add_mul(sum, vc_set(lists->factors[i].weight), values[lists->factors[i].index]);
    return sum;
}
