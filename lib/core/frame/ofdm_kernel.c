/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The copies around the FFT. It works on the stream itself wherever that is aligned as planned. */
#include "base/lanes_io.h"
#include "frame/ofdm_private.h"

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
INLINE void copy_rotated(mimosm_complex *restrict to, const mimosm_complex *restrict from,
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

INLINE bool suits_plan(const mimosm_ofdm *ofdm, const mimosm_complex *samples)
{
    return ((uintptr_t)samples & (ofdm->alignment - 1)) == 0;
}

/* Consecutive symbols, which go through each step together. */
typedef struct {
    size_t count;
    size_t left;   /* after them */
    size_t symbol; /* the next one's place in the cycle */
    size_t end;    /* of the last one, in samples */
    size_t prefixes[MIMOSM_OFDM_GROUP], bodies[MIMOSM_OFDM_GROUP];
} group;

INLINE bool next_group(const mimosm_ofdm *ofdm, group *g)
{
    g->count = g->left < ofdm->group ? g->left : ofdm->group;
    g->left -= g->count;
    for (size_t i = 0; i < g->count; i++) {
        g->prefixes[i] = ofdm->prefixes[g->symbol];
        g->bodies[i] = g->end + g->prefixes[i];
        g->end = g->bodies[i] + ofdm->fft_size;
        g->symbol = g->symbol + 1 < ofdm->n_prefixes ? g->symbol + 1 : 0;
    }
    return g->count > 0;
}

void KERNEL(mimosm_ofdm_modulate)(mimosm_ofdm *ofdm, const mimosm_complex *in, mimosm_complex *out,
                                  size_t cycles)
{
    const size_t size = ofdm->fft_size, step = ofdm->step;
    for (group g = {.left = cycles * ofdm->n_prefixes}; next_group(ofdm, &g);) {
        for (size_t i = 0; i < g.count; i++)
            for (const mimosm_run *run = ofdm->bins.first; run < ofdm->bins.end; in += run++->count)
                copy_scaled(ofdm->spectra + i * step + run->place, in, run->count, ofdm->scale);
        mimosm_complex *targets[MIMOSM_OFDM_GROUP];
        for (size_t i = 0; i < g.count; i++) {
            targets[i] =
                suits_plan(ofdm, out + g.bodies[i]) ? out + g.bodies[i] : ofdm->signals + i * step;
            fftwf_execute_dft(ofdm->plan, ofdm->spectra + i * step, targets[i]);
        }
        for (size_t i = 0; i < g.count; i++) {
            mimosm_complex *body = out + g.bodies[i];
            copy_scaled(body - g.prefixes[i], targets[i] + size - g.prefixes[i], g.prefixes[i], 1);
            if (targets[i] != body)
                copy_scaled(body, targets[i], size, 1);
        }
    }
}

void KERNEL(mimosm_ofdm_demodulate)(mimosm_ofdm *ofdm, const mimosm_complex *in,
                                    mimosm_complex *out, size_t cycles)
{
    const size_t step = ofdm->step;
    for (group g = {.left = cycles * ofdm->n_prefixes}; next_group(ofdm, &g);) {
        const mimosm_complex *sources[MIMOSM_OFDM_GROUP];
        for (size_t i = 0; i < g.count; i++) {
            sources[i] = in + g.bodies[i];
            if (!suits_plan(ofdm, sources[i])) {
                copy_scaled(ofdm->signals + i * step, sources[i], ofdm->fft_size, 1);
                sources[i] = ofdm->signals + i * step;
            }
        }
        for (size_t i = 0; i < g.count; i++)
            fftwf_execute_dft(ofdm->plan, (mimosm_complex *)sources[i], ofdm->spectra + i * step);
        for (size_t i = 0; i < g.count; i++, out += ofdm->n_subcarriers) {
            size_t k = 0;
            for (const mimosm_run *run = ofdm->bins.first; run < ofdm->bins.end;
                 k += run++->count) {
                const mimosm_complex *from = ofdm->spectra + i * step + run->place;
                if (ofdm->ramp)
                    copy_rotated(out + k, from, run->count, ofdm->ramp + k);
                else
                    copy_scaled(out + k, from, run->count, ofdm->scale);
            }
        }
    }
}
