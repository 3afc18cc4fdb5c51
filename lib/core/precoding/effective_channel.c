/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "precoding/effective_channel_private.h"

#include "base/check.h"

mimosm_effective_channel *mimosm_effective_channel_create(int n_tx, int n_rx, int streams,
                                                          mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_check_antennas(error, "n_tx", n_tx) ||
        !mimosm_check_antennas(error, "n_rx", n_rx) ||
        !mimosm_check_antennas(error, "streams", streams) || !mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_effective_channel *product = mimosm_object_create(sizeof *product, error);
    if (!product)
        return NULL;
    product->multiply = PICK_KERNEL(mimosm_multiply_channels, isa);
    product->n_tx = (size_t)n_tx;
    product->n_rx = (size_t)n_rx;
    product->streams = (size_t)streams;
    product->channel = mimosm_pool_complex_lanes(&product->pool, product->n_rx * product->n_tx);
    product->precoder = mimosm_pool_complex_lanes(&product->pool, product->n_tx * product->streams);
    product->result = mimosm_pool_complex_lanes(&product->pool, product->n_rx * product->streams);
    if (mimosm_pool_ok(&product->pool, error))
        return product;
    mimosm_effective_channel_destroy(product);
    return NULL;
}

void mimosm_effective_channel_process(mimosm_effective_channel *product, const mimosm_complex *csi,
                                      const mimosm_complex *precoders, mimosm_complex *effective,
                                      size_t count)
{
    product->multiply(product, csi, precoders, effective, count);
}

void mimosm_effective_channel_destroy(mimosm_effective_channel *product)
{
    mimosm_object_destroy(product);
}
