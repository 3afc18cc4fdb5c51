/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lanes of 16 bits run across the states, so one block alone fills them. */
#include "base/lanes_io.h"
#include "base/word_lanes.h"
#include "coding/convolutional_private.h"

enum {
    VECTORS = MIMOSM_BUTTERFLIES / WORD_LANES,
    /* A step adds up to 3·128, and the metrics lie within 12 such steps of each other. */
    STEPS_WITHOUT_OVERFLOW = 32,
};

typedef struct {
    vw signs[3][VECTORS], biases[VECTORS];
    int16_t mask, middle;
} branch_form;

INLINE uint64_t step(const branch_form *form, size_t outputs, const uint32_t *pairs, vw *metrics)
{
    vw next[2 * VECTORS];
    uint64_t decision = 0;
    UNROLL
    for (size_t v = 0; v < VECTORS; v++) {
        vw branch =
            form->signs[0][v] * (vw)vu_set(pairs[0]) + form->signs[1][v] * (vw)vu_set(pairs[1]);
        if (outputs == 3)
            branch += form->signs[2][v] * (vw)vu_set(pairs[2]);
        else
            branch = ((branch + form->biases[v]) & form->mask) | form->middle;
        const vw low = metrics[v], high = metrics[VECTORS + v];
        const vw low_0 = low + branch, high_0 = high - branch;
        const vw low_1 = low - branch, high_1 = high + branch;
        decision |= (vw_less(high_0, low_0) | vw_less(high_1, low_1) << MIMOSM_BUTTERFLIES)
                    << v * WORD_LANES;
        vw_zip(vw_max(low_0, high_0), vw_max(low_1, high_1), next + 2 * v);
    }
    UNROLL
    for (size_t v = 0; v < VECTORS; v++) {
        metrics[2 * v] = next[2 * v];
        metrics[2 * v + 1] = next[2 * v + 1];
    }
    return ~decision;
}

INLINE void run_steps(mimosm_convolutional *code, size_t outputs, const int8_t *levels,
                      size_t steps, uint64_t *decisions)
{
    branch_form form = {.mask = code->mask, .middle = code->middle};
    vw metrics[2 * VECTORS];
    uint32_t pairs[3 * STEPS_WITHOUT_OVERFLOW] = {0};
    memcpy(form.signs, code->signs, sizeof form.signs);
    memcpy(form.biases, code->biases, sizeof form.biases);
    memcpy(metrics, code->metrics, sizeof metrics);
    for (size_t done = 0; done < steps; done += STEPS_WITHOUT_OVERFLOW) {
        const size_t run =
            steps - done < STEPS_WITHOUT_OVERFLOW ? steps - done : STEPS_WITHOUT_OVERFLOW;
        /* Each level twice in a word. Loading a byte into half a register would wait for the last
         * decision, which that register may hold. */
        for (size_t i = 0; i < run * outputs; i++)
            pairs[i] = (uint16_t)levels[done * outputs + i] * 0x10001U;
        for (size_t i = 0; i < run; i++)
            decisions[done + i] = step(&form, outputs, pairs + i * outputs, metrics);
        const int16_t first = metrics[0][0];
        UNROLL
        for (size_t v = 0; v < VECTORS; v++) {
            metrics[v] -= first;
            metrics[VECTORS + v] -= first;
        }
    }
    memcpy(code->metrics, metrics, sizeof metrics);
}

void KERNEL(mimosm_select_survivors)(mimosm_convolutional *code, const int8_t *levels, size_t steps,
                                     uint64_t *decisions)
{
    if (code->outputs == 2)
        run_steps(code, 2, levels, steps, decisions);
    else
        run_steps(code, 3, levels, steps, decisions);
}

void KERNEL(mimosm_quantise)(const float *soft, size_t count, float scale, int8_t *levels)
{
    for (size_t done = 0; done < count; done += BYTE_LANES) {
        _Alignas(vf) float last[BYTE_LANES];
        const float *from = soft + done;
        if (count - done < BYTE_LANES)
            from = memcpy(memset(last, 0, sizeof last), from, (count - done) * sizeof *from);
        vi whole[4];
        UNROLL
        for (size_t i = 0; i < 4; i++) {
            const vf x = vf_load(from + i * LANES) * scale;
            const vmask is_number = vf_less(vf_set(-1), vf_abs(x));
            whole[i] = vi_truncate(vf_round(vf_keep(is_number, vf_clamp(x, -INT8_MAX, INT8_MAX))));
        }
        vb_store_some(levels + done, count - done, vb_narrow(whole));
    }
}
