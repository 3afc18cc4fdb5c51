/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/lanes_io.h"
#include "base/random_lanes.h"
#include "channel/impairments_private.h"

/* In cycles. The walk is summed in order, so it does not depend on where the calls are cut. */
static vf oscillator(mimosm_impairments *impairments, size_t antenna, uint64_t tick, unsigned count)
{
    const mimosm_impairments_config *config = &impairments->config;
    mimosm_front_end *end = &impairments->ends[antenna];
    vc steps = vc_zero();
    if (config->phase_noise > 0)
        random_normals(config->seed, RANDOM_PHASE_NOISE,
                       config->independent ? (uint32_t)antenna : 0, positions_from(tick, vu_iota()),
                       2, 1, &steps);
    vf cycles = vf_set(0);
    for (unsigned lane = 0; lane < count; lane++) {
        end->walk += steps.re[lane] * config->phase_noise / (2 * M_PI);
        end->walk -= (double)(int64_t)end->walk;
        cycles[lane] = (float)(end->walk +
                               (double)(int64_t)(end->start + (tick + lane) * end->step) * 0x1p-64);
    }
    return cycles;
}

void KERNEL(mimosm_distort)(mimosm_impairments *impairments, size_t antenna, uint64_t tick,
                            const uint32_t *holds, mimosm_complex *samples, size_t count)
{
    const mimosm_impairments_config *config = &impairments->config;
    const float clip = (float)config->clip;
    for (size_t done = 0; done < count; done += LANES) {
        const unsigned some = lanes_left(done, count);
        vf cycles = oscillator(impairments, antenna, tick + done, some);
        if (config->phase_hold) {
            vu words[4];
            random_words(config->seed, RANDOM_PHASE_JUMPS, (uint32_t)antenna,
                         positions_from(0, (vu)vf_load(holds + done)), words);
            cycles += vf_from_int((vi)words[0]) * 0x1p-32F;
        }
        vc x = vc_mul(vc_load(samples + done, 1, some),
                      vc_scale(vc_phasor(cycles), vf_set(impairments->ends[antenna].gain)));
        x.im = x.im * impairments->q_from_q + x.re * impairments->q_from_i;
        x = vc_add(x, vc_set((mimosm_complex)config->dc));
        if (clip > 0)
            x = (vc){vf_clamp(x.re, -clip, clip), vf_clamp(x.im, -clip, clip)};
        vc_store(samples + done, 1, some, x);
    }
}
