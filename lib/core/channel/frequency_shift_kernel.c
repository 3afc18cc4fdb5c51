/* SPDX-License-Identifier: GPL-3.0-or-later */
/* VOLK's rotator multiplies its way along, so its output would depend on where the calls are cut.
 */
#include "base/lanes_io.h"
#include "channel/frequency_shift_private.h"

void KERNEL(mimosm_rotate)(const mimosm_complex *in, mimosm_complex *out, size_t samples,
                           uint64_t phase, uint64_t step)
{
    vu low, high;
    for (unsigned lane = 0; lane < LANES; lane++, phase += step) {
        low[lane] = (uint32_t)phase;
        high[lane] = (uint32_t)(phase >> 32);
    }
    const uint64_t stride = step * LANES;
    for (size_t done = 0; done < samples; done += LANES) {
        const unsigned count = lanes_left(done, samples);
        vc_store(out + done, 1, count,
                 vc_mul(vc_load(in + done, 1, count), vc_phasor(vf_from_int((vi)high) * 0x1p-32F)));
        low += (uint32_t)stride;
        high += (uint32_t)(stride >> 32) - (vu)(low < (uint32_t)stride);
    }
}
