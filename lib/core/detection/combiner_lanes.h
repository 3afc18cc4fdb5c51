/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The linear combiner of an orthogonal code.
 *
 * Each axis of each symbol reaches the receiver along its own direction v, and with the channel
 * constant over the codeword these are orthogonal. Re(vᴴy) and ‖v‖² follow from each slot's Hᴴy
 * and HᴴH, so the gain is right even where the channel varies. */
#pragma once

#include "detection/demap_lanes.h"
#include "detection/detector_lanes.h"

/* Re(vᴴy) and ‖v‖². */
typedef struct {
    vf z, g;
} combined_axis;

INLINE combined_axis combine_axis(const mimosm_detector *detector,
                                  const mimosm_orthogonal_code *code, size_t axis)
{
    const size_t n_tx = detector->n_tx;
    const mimosm_dispersion *first = code->entries[axis], *end = first + code->n_entries[axis];
    combined_axis sum = {vf_set(0), vf_set(0)};
    for (const mimosm_dispersion *e = first; e < end; e++) {
        const vc *z = (const vc *)detector->statistics + e->slot * mimosm_statistic_size(n_tx);
        const vc *gram = z + n_tx, weight = vc_set((mimosm_complex)e->weight);
        sum.z += weight.re * z[e->antenna].re + weight.im * z[e->antenna].im;
        sum.g += vc_norm(weight) * gram[e->antenna * n_tx + e->antenna].re;
        /* No axis is on more than two antennas at once. */
        if (e > first && e[-1].slot == e->slot)
            sum.g += 2 * vc_mul(vc_mul(vc_conj(vc_set((mimosm_complex)e[-1].weight)), weight),
                                gram[e[-1].antenna * n_tx + e->antenna])
                             .re;
    }
    return sum;
}

/* STBC-SM. Within a variant the two symbols are independent, so a bit's least metric adds the other
 * symbol's least. Fills the margins. */
static void weigh_variants(const mimosm_detector *detector)
{
    const mimosm_codebook *codebook = detector->config.codebook;
    const mimosm_slicer *set = detector->streams[0];
    const size_t bits = detector->bits;
    bit_minima all[2 + 2 * MIMOSM_MAX_SET_BITS];
    for (size_t bit = 0; bit < bits; bit++)
        all[bit] = no_minima();
    for (size_t variant = 0; variant < 4; variant++) {
        bit_minima own[2][MIMOSM_MAX_SET_BITS];
        vf *costs = set->minima, least[2];
        for (size_t k = 0; k < 2; k++) {
            const combined_axis re = combine_axis(detector, codebook->code + variant, 2 * k);
            const vc z = {re.z, combine_axis(detector, codebook->code + variant, 2 * k + 1).z};
            for (size_t i = 0; i < set->size; i++)
                costs[i] = add_cost(vf_set(0), &set->points[i], re.g, z);
            for (unsigned bit = 0; bit < set->bits; bit++)
                own[k][bit] = fold_top_bit(costs, set->bits - 1 - bit, no_minima());
            least[k] = costs[0];
        }
        for (size_t bit = 0; bit < 2; bit++) {
            vf *minimum = &all[bit].of[variant >> (1 - bit) & 1];
            *minimum = vf_min(least[0] + least[1], *minimum);
        }
        for (size_t k = 0; k < 2; k++) {
            for (size_t i = 0; i < 2 * (size_t)set->bits; i++) {
                vf *minimum = &all[2 + k * set->bits + i / 2].of[i % 2];
                *minimum = vf_min(own[k][i / 2].of[i % 2] + least[1 - k], *minimum);
            }
        }
    }
    for (size_t bit = 0; bit < bits; bit++)
        ((vf *)detector->margins)[bit] = all[bit].of[0] - all[bit].of[1];
}

static void combine_and_store(const mimosm_detector *detector, vmask valid,
                              const mimosm_detector_output *output, size_t done, unsigned count)
{
    const mimosm_codebook *codebook = detector->config.codebook;
    const mimosm_slicer *set = detector->streams[0];
    const size_t symbols = codebook->code->symbols;
    const float amplitude = (float)sqrt(codebook->code->set->energy / codebook->energy);
    vf *margins = detector->margins;
    if (codebook->selector_bits)
        weigh_variants(detector);
    for (size_t k = 0; !codebook->selector_bits && k < symbols; k++) {
        const combined_axis re = combine_axis(detector, codebook->code, 2 * k),
                            im = combine_axis(detector, codebook->code, 2 * k + 1);
        const vf g = 0.5F * (re.g + im.g);
        const vc z = {re.z * (g / re.g), im.z * (g / im.g)};
        vf *lowest = margins + (k + 1) * set->bits - 1;
        if (detector->config.output == MIMOSM_OUTPUT_SYMBOLS)
            store_symbol(detector, valid, g * (amplitude * amplitude),
                         vc_scale(z, vf_set(amplitude)), output, 0, done * symbols + k, symbols,
                         count);
        else if (detector->square_qam)
            demap_square(set, set->bits / 2, g, z, lowest, 1);
        else
            demap_listed(set, g, z, lowest);
    }
    if (detector->config.output != MIMOSM_OUTPUT_SYMBOLS)
        store_margins(detector, margins, detector->bits, valid, output, done, count);
}
