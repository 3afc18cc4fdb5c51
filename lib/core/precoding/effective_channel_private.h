/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/dispatch.h"
#include "base/pool.h"

#include <gnuradio/mimosm/core/linear_precoding.h>

typedef void mimosm_effective_fn(const mimosm_effective_channel *product, const mimosm_complex *csi,
                                 const mimosm_complex *precoders, mimosm_complex *effective,
                                 size_t count);
DECLARE_KERNEL(mimosm_effective_fn, mimosm_multiply_channels);

struct mimosm_effective_channel {
    mimosm_pool pool;
    mimosm_effective_fn *multiply;
    size_t n_tx, n_rx, streams;
    void *channel, *precoder, *result; /* lanes */
};
