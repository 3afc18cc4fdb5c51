/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/dispatch.h"
#include "base/pool.h"

#include <gnuradio/mimosm/core/error_rate.h>

/* Adds to `counts`. `scratch` holds `bits` + 1 vectors of the widest lane type. */
typedef void mimosm_count_errors_fn(const uint8_t *sent, const uint8_t *received, size_t bits,
                                    size_t codewords, uint8_t *scratch,
                                    mimosm_error_counts *counts);
DECLARE_KERNEL(mimosm_count_errors_fn, mimosm_count_errors);
