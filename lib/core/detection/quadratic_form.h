/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The distribution of a Hermitian form in Gaussians. */
#pragma once

#include <stddef.h>

/* P(offset + Σ values[i]·|g_i|² < 0), for independent g_i ~ CN(0, 1). The values must rise. */
double mimosm_probability_negative(const double *values, size_t count, double offset);
