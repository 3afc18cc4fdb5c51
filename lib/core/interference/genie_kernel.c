/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/lanes_io.h"
#include "interference/genie.h"

/* ln Σ p(y) over `count` hypotheses, with the largest exponent kept outside the sum. */
static vf log_likelihood(const mimosm_hypothesis *pair, size_t count, size_t n_rx, const vc *y)
{
    vf largest = vf_set(-3e38F), sum = vf_set(0);
    for (; count--; pair++) {
        vf distance = vf_set(0);
        for (size_t r = 0; r < n_rx; r++)
            distance = vc_add_norm(distance, vc_add(y[r], vc_set(-pair->mean[r])));
        const vf exponent = -distance * pair->inverse - pair->log_scale;
        const vf lesser = vf_exp(vf_clamp(-vf_abs(exponent - largest), -80, 0));
        sum = vf_select(vf_less(largest, exponent), sum * lesser + 1, sum + lesser);
        largest = vf_max(exponent, largest);
    }
    return largest + vf_log(sum);
}

void KERNEL(mimosm_genie_decide)(const mimosm_genie_block *block, const mimosm_hypothesis *pairs,
                                 const mimosm_complex *rx, size_t count, uint16_t *labels)
{
    const size_t n_rx = (size_t)block->n_rx;
    for (size_t done = 0; done < count; done += LANES) {
        const unsigned lanes = lanes_left(done, count);
        vc y[MIMOSM_MAX_IRC_ANTENNAS];
        for (size_t r = 0; r < n_rx; r++)
            y[r] = vc_load(rx + r * count + done, 1, lanes);
        vf best = vf_set(-INFINITY);
        vu label = vu_set(0);
        for (uint32_t x = 0; x < block->n_wanted; x++) {
            const vf score =
                log_likelihood(pairs + x * block->n_interfering, block->n_interfering, n_rx, y);
            label = vu_select(vf_less(best, score), vu_set(x), label);
            best = vf_max(score, best);
        }
        for (unsigned lane = 0; lane < lanes; lane++)
            labels[done + lane] = (uint16_t)label[lane];
    }
}
