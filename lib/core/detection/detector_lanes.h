/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes a batch that starts at codeword `done` to the output of a mimosm_detector. */
#pragma once

#include "detection/detector_private.h"
#include "detection/output_lanes.h"
#include "detection/search_lanes.h"

INLINE void store_margins(const mimosm_detector *detector, vf *margins, size_t bits, vmask valid,
                          const mimosm_detector_output *output, size_t done, unsigned count)
{
    if (detector->out.soft)
        store_soft_bits(&detector->out, margins, bits, valid, output->soft_bits + done * bits,
                        count);
    else
        store_signs(&detector->out, margins, bits, output->bits + done * bits, count);
}

/* z/g and its variance, to items `first`, `first + stride`, … of one port. */
INLINE void store_symbol(const mimosm_detector *detector, vmask valid, vf g, vc z,
                         const mimosm_detector_output *output, size_t port, size_t first,
                         size_t stride, unsigned count)
{
    const vf inverse = 1 / g;
    const vc symbol = vc_scale(z, inverse);
    const vmask alive = valid & vf_finite(symbol.re + symbol.im);
    vc_store(output->symbols[port] + first, stride, count, vc_select(alive, symbol, vc_zero()));
    if (output->variances && output->variances[port])
        vf_store_some(output->variances[port] + first, stride, count,
                      vf_select(alive, inverse * detector->noise_var, vf_set(INFINITY)));
}

/* Searches the statistics first. */
INLINE void search_and_store(const mimosm_detector *detector, vmask valid,
                             const mimosm_detector_output *output, size_t done, unsigned count)
{
    const size_t bits = detector->bits;
    if (detector->config.output == MIMOSM_OUTPUT_BITS) {
        store_labels(&detector->out,
                     KERNEL(mimosm_search_hard)(&detector->search, detector->statistics),
                     output->bits + done * bits, count);
        return;
    }
    KERNEL(mimosm_search_soft)(&detector->search, detector->statistics, detector->margins);
    store_soft_bits(&detector->out, detector->margins, bits, valid, output->soft_bits + done * bits,
                    count);
}
