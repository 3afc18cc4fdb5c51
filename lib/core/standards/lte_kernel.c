/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/lanes_io.h"
#include "base/multiply_lanes.h"
#include "standards/lte_kernels.h"

void KERNEL(mimosm_lte_add_power)(const mimosm_complex *x, const float *weights, float *powers,
                                  size_t count)
{
    for (size_t i = 0; i < count; i += LANES)
        vf_store(powers + i,
                 vf_load(powers + i) + vf_load(weights + i) * vc_norm(vc_load(x + i, 1, LANES)));
}

void KERNEL(mimosm_lte_fold)(const float *powers, const int *places, size_t clocks, size_t halves,
                             float *folded)
{
    for (size_t t = 0; t < LTE_HALF_FRAME; t += (size_t)2 * LANES) {
        vf best[2] = {0};
        for (const int *place = places; place < places + clocks * halves;) {
            vf low = vf_set(0), high = vf_set(0);
            for (size_t half = 0; half < halves; half++, place++) {
                low += vf_load(powers + t + *place);
                high += vf_load(powers + t + *place + LANES);
            }
            best[0] = vf_max(low, best[0]);
            best[1] = vf_max(high, best[1]);
        }
        vf_store(folded + t, best[0]);
        vf_store(folded + t + LANES, best[1]);
    }
}

void KERNEL(mimosm_lte_mix)(const mimosm_complex *matrix, size_t n_rx, const lte_rows *rows,
                            size_t count)
{
    vc in[LTE_MAX_RX], out[LTE_MAX_RX];
    for (size_t done = 0; done < count; done += LANES) {
        load_antennas(lte_read(rows), n_rx, done, 1, lanes_left(done, count), in);
        transform(matrix, n_rx, 1, 1, 0, in, out);
        store_antennas(rows->at, n_rx, done, 1, lanes_left(done, count), out);
    }
}
