/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The copies around the FFT. It works on the stream itself wherever that is aligned as planned. */
#include "base/lanes_io.h"
#include "frame/ofdm.h"

enum { PER_VECTOR = LANES / 2 };

/* The last vector overlaps the one before it. */
INLINE void copy_scaled(mimosm_complex *restrict to, const mimosm_complex *restrict from,
                        size_t count, float scale)
{
    if (count < PER_VECTOR) {
        for (size_t i = 0; i < count; i++)
            to[i] = from[i] * scale;
        return;
    }
    const size_t last = count - PER_VECTOR;
    for (size_t i = 0; i < last; i += PER_VECTOR)
        vf_store(to + i, vf_load(from + i) * scale);
    vf_store(to + last, vf_load(from + last) * scale);
}

#define LANE_OF_RE(i) ((i) / 2 * 2)
#define LANE_OF_IM(i) ((i) / 2 * 2 + 1)
#define LANE_SWAPPED(i) ((i) ^ 1)
#define SIGN_OF_PRODUCT(i) ((i) % 2 ? 1.F : -1.F)
/* Complex products without leaving the interleaved form. */
INLINE vf interleaved_product(const mimosm_complex *x, const mimosm_complex *y)
{
    const vf a = vf_load(x), b = vf_load(y);
    return a * SHUFFLE(b, b, LANE_OF_RE) + SHUFFLE(a, a, LANE_SWAPPED) *
                                               (vf){LANE_LIST(SIGN_OF_PRODUCT)} *
                                               SHUFFLE(b, b, LANE_OF_IM);
}

/* Both inputs are padded. */
INLINE void copy_turned(mimosm_complex *restrict to, const mimosm_complex *restrict from,
                        size_t count, const mimosm_complex *restrict ramp)
{
    if (count < PER_VECTOR) {
        const vf some = interleaved_product(from, ramp);
        memcpy(to, &some, count * sizeof *to);
        return;
    }
    const size_t last = count - PER_VECTOR;
    for (size_t i = 0; i < last; i += PER_VECTOR)
        vf_store(to + i, interleaved_product(from + i, ramp + i));
    vf_store(to + last, interleaved_product(from + last, ramp + last));
}

INLINE bool suits_plan(const mimosm_complex *samples)
{
    return fftwf_alignment_of((float *)samples) == 0;
}

void KERNEL(mimosm_ofdm_modulate)(mimosm_ofdm *ofdm, const mimosm_complex *in, mimosm_complex *out,
                                  size_t cycles)
{
    const size_t size = ofdm->fft_size;
    for (size_t cycle = 0; cycle < cycles; cycle++) {
        for (size_t symbol = 0; symbol < ofdm->n_prefixes; symbol++) {
            for (const mimosm_run *run = ofdm->bins.first; run < ofdm->bins.end; in += run++->count)
                copy_scaled(ofdm->spectrum + run->place, in, run->count, ofdm->scale);
            const size_t prefix = ofdm->prefixes[symbol];
            mimosm_complex *body = out + prefix;
            mimosm_complex *target = suits_plan(body) ? body : ofdm->signal;
            fftwf_execute_dft(ofdm->plan, ofdm->spectrum, target);
            if (target != body)
                memcpy(body, target, size * sizeof *body);
            memcpy(out, target + size - prefix, prefix * sizeof *out);
            out = body + size;
        }
    }
}

void KERNEL(mimosm_ofdm_demodulate)(mimosm_ofdm *ofdm, const mimosm_complex *in,
                                    mimosm_complex *out, size_t cycles)
{
    const size_t size = ofdm->fft_size;
    for (size_t cycle = 0; cycle < cycles; cycle++) {
        for (size_t symbol = 0; symbol < ofdm->n_prefixes; symbol++, in += size) {
            in += ofdm->prefixes[symbol];
            fftwf_execute_dft(ofdm->plan,
                              suits_plan(in) ? (mimosm_complex *)in
                                             : memcpy(ofdm->signal, in, size * sizeof *in),
                              ofdm->spectrum);
            size_t k = 0;
            for (const mimosm_run *run = ofdm->bins.first; run < ofdm->bins.end;
                 k += run++->count) {
                if (ofdm->ramp)
                    copy_turned(out + k, ofdm->spectrum + run->place, run->count, ofdm->ramp + k);
                else
                    copy_scaled(out + k, ofdm->spectrum + run->place, run->count, ofdm->scale);
            }
            out += k;
        }
    }
}
