/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lanes run across cells. */
#include "base/lanes_io.h"
#include "sync/repetition.h"

/* The share of the power from which the correlation at half a period is a carrier's. Training and
 * data have about 1/√subcarriers there by chance. */
static const float least_carrier = 0.2F;
/* Of the score beside a carrier. Below 1, so that a chance carrier does not move a clean peak. */
static const float beside_carrier = 0.6F;

INLINE void load_cells(const mimosm_complex *from, unsigned count, vc *restrict x)
{
    load_rows((const float *)from, 2 * (size_t)MIMOSM_CELL, 2 * (size_t)MIMOSM_CELL, count,
              (vf *)x);
    vc sum = vc_zero();
    for (size_t i = 0; i < MIMOSM_CELL; i++)
        sum = vc_add(sum, x[i]);
    for (size_t i = 0; i < MIMOSM_CELL; i++)
        x[i] = vc_add_scaled(x[i], sum, vf_set(-1.0F / MIMOSM_CELL));
}

static void sum_cells(const mimosm_repetition *state, const mimosm_complex *from, unsigned count,
                      float *to)
{
    vc now[MIMOSM_CELL], half[MIMOSM_CELL], later[MIMOSM_CELL],
        whole = vc_zero(), halfway = vc_zero(), energy = vc_zero();
    load_cells(from, count, now);
    load_cells(from + state->period / 2, count, half);
    load_cells(from + state->period, count, later);
    for (size_t i = 0; i < MIMOSM_CELL; i++) {
        whole = vc_add_conj_mul(whole, now[i], later[i]);
        halfway = vc_add_conj_mul(halfway, now[i], half[i]);
        energy = (vc){vc_add_norm(energy.re, now[i]), vc_add_norm(energy.im, later[i])};
    }
    const vf sums[MIMOSM_CELL_SUMS] = {whole.re, whole.im, halfway.re, halfway.im,
                                       (energy.re + energy.im) / 2};
    for (size_t i = 0; i < MIMOSM_CELL_SUMS; i++)
        vf_store(to + i * state->step, sums[i]);
}

/* The correlation coefficients of the windows that end in these cells, over all antennas. */
static void sum_windows(const mimosm_repetition *state, size_t cell, float *to)
{
    vf totals[4] = {0};
    for (size_t r = 0; r < state->n_rx; r++) {
        vf sums[MIMOSM_CELL_SUMS] = {0};
        for (size_t back = 0; back < state->width; back++)
            for (size_t i = 0; i < MIMOSM_CELL_SUMS; i++)
                sums[i] +=
                    vf_load(state->cells + (r * MIMOSM_CELL_SUMS + i) * state->step + cell + back);
        const vf scale = vf_keep(vf_less(vf_set(1e-35F), sums[4]), 1 / sums[4]);
        for (size_t i = 0; i < 4; i += 2) {
            vc own = {sums[i] * scale, sums[i + 1] * scale};
            if (state->cubes)
                own = vc_scale(own, vc_norm(own));
            totals[i] += own.re;
            totals[i + 1] += own.im;
        }
    }
    for (size_t i = 0; i < 4; i++)
        vf_store(to + i * state->step, totals[i]);
}

static void keep_history(float *rows, size_t n_rows, size_t step, size_t count, size_t history)
{
    for (float *row = rows; row < rows + n_rows * step; row += step)
        memmove(row, row + count, history * sizeof *row);
}

void KERNEL(mimosm_measure_repetition)(const mimosm_repetition *state,
                                       const mimosm_sample_line *line, int64_t first, size_t count)
{
    const size_t last = state->offsets[state->fields - 1];
    const float terms = (float)(state->n_rx * state->fields),
                least = state->cubes || state->period % 2 ? INFINITY : least_carrier * terms;
    for (size_t r = 0; r < state->n_rx; r++)
        for (size_t cell = 0; cell < count; cell += LANES)
            sum_cells(state, mimosm_line_at(line, r, first) + cell * MIMOSM_CELL,
                      lanes_left(cell, count),
                      state->cells + r * MIMOSM_CELL_SUMS * state->step + state->width - 1 + cell);
    for (size_t cell = 0; cell < count; cell += LANES)
        sum_windows(state, cell, state->windows + last + cell);
    for (size_t cell = 0; cell < count; cell += LANES) {
        vf sums[4] = {0};
        for (size_t field = 0; field < state->fields; field++)
            for (size_t i = 0; i < 4; i++)
                sums[i] += vf_load(state->windows + i * state->step + cell + state->offsets[field]);
        const vc whole = {sums[0], sums[1]}, halfway = {sums[2], sums[3]};
        const vf carrier = vf_sqrt(vc_norm(halfway)), lead = vf_sqrt(vc_norm(whole)) - carrier;
        const vmask has_carrier = vf_less(vf_set(least), carrier);
        const vc rest = vc_sub_mul(whole, halfway, vc_scale(halfway, 1 / carrier));
        const vf beside = vf_max(lead, beside_carrier * vf_sqrt(vc_norm(rest)));
        vf_store(state->scores + cell, vf_select(has_carrier, beside, lead) / terms);
        vc_store(state->phasors + cell, 1, LANES, vc_select(has_carrier, rest, whole));
    }
    keep_history(state->cells, state->n_rx * MIMOSM_CELL_SUMS, state->step, count,
                 state->width - 1);
    keep_history(state->windows, 4, state->step, count, last);
}
