/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tells soft bits on a wrong scale from those of a low SNR. */
#include <gnuradio/mimosm/core/ldpc.h>

#include <math.h>

enum { FEWEST_VALUES = 256, MOST_VALUES = 512 };
/* Hard decisions of this size decode at every rate. */
static const float ENOUGH = 2;
/* The mean size over the peak. So many Gaussian values give about 0.3. */
static const float EVEN_SHARE = 0.6F;

float mimosm_ldpc_too_small(const float *soft, size_t count)
{
    if (count < FEWEST_VALUES)
        return 0;
    count = count < MOST_VALUES ? count : MOST_VALUES;
    float sum = 0, peak = 0;
    for (size_t i = 0; i < count && peak < ENOUGH; i++) {
        const float size = fabsf(soft[i]);
        sum += size;
        peak = size > peak ? size : peak;
    }
    return peak < ENOUGH && sum > EVEN_SHARE * peak * (float)count ? peak : 0;
}
