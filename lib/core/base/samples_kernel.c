/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/lanes_io.h"
#include "base/samples.h"

void KERNEL(mimosm_condition)(const mimosm_complex *in, mimosm_complex *out, size_t count,
                              mimosm_complex offset, float gain, float limit)
{
    for (size_t done = 0; done < count; done += LANES) {
        const unsigned some = lanes_left(done, count);
        vc x = vc_scale(vc_sub(vc_load(in + done, 1, some), vc_set(offset)), vf_set(gain));
        const vf power = vc_norm(x);
        if (limit < INFINITY)
            x = vc_scale(x, vf_min(limit / vf_sqrt(power), vf_set(1)));
        vc_store(out + done, 1, some, vc_select(vf_less(power, vf_set(1e30F)), x, vc_zero()));
    }
}

mimosm_complex KERNEL(mimosm_sum)(const mimosm_complex *in, size_t count, float *energy)
{
    vc sum = vc_zero();
    vf squares = vf_set(0);
    for (size_t done = 0; done < count; done += LANES) {
        const vc x = vc_load(in + done, 1, lanes_left(done, count));
        sum = vc_add(sum, x);
        squares = vc_add_norm(squares, x);
    }
    *energy = vf_total(squares);
    return vc_total(sum);
}

void KERNEL(mimosm_filtered_power)(const mimosm_complex *in, const float *taps, size_t n_taps,
                                   float *out, size_t count)
{
    for (size_t done = 0; done < count; done += LANES) {
        vf low = vf_set(0), high = vf_set(0);
        for (size_t j = 0; j < n_taps; j++) {
            low += vf_load(in + done + j) * taps[j];
            high += vf_load(in + done + j + LANES / 2) * taps[j];
        }
        vf_store_some(out + done, 1, lanes_left(done, count),
                      vc_norm((vc){vf_even(low, high), vf_odd(low, high)}));
    }
}

mimosm_complex KERNEL(mimosm_correlate)(const mimosm_complex *a, const mimosm_complex *b,
                                        size_t count)
{
    vc sum = vc_zero();
    for (size_t done = 0; done < count; done += LANES) {
        const unsigned some = lanes_left(done, count);
        sum = vc_add_conj_mul(sum, vc_load(a + done, 1, some), vc_load(b + done, 1, some));
    }
    return vc_total(sum);
}

void KERNEL(mimosm_add_scaled)(const mimosm_complex *in, mimosm_complex factor, mimosm_complex *sum,
                               size_t count)
{
    for (size_t done = 0; done < count; done += LANES) {
        const unsigned some = lanes_left(done, count);
        vc_store(
            sum + done, 1, some,
            vc_add_mul(vc_load(sum + done, 1, some), vc_load(in + done, 1, some), vc_set(factor)));
    }
}

void KERNEL(mimosm_add_levels)(const mimosm_complex *in, size_t count, float limit,
                               mimosm_sample_levels *levels)
{
    vf squares = vf_set(0), clipped = vf_set(0);
    for (size_t done = 0; done < count; done += LANES) {
        const vc x = vc_load(in + done, 1, lanes_left(done, count));
        squares = vc_add_norm(squares, x);
        clipped += vf_keep(vf_less(vf_set(limit), vf_larger_size(x.re, x.im)), vf_set(1));
    }
    levels->energy += vf_total(squares);
    levels->clipped += vf_total(clipped);
}
