/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "standards/lte_span.h"

#include "base/check.h"
#include "base/fft_plan.h"

#include <string.h>

enum { TONE_BINS = LTE_SPAN / LTE_FFT };
static const float spur_ratio = 12; /* noise passes it in 6 bins of a million */

bool mimosm_lte_span_init(lte_span *span, mimosm_pool *pool, const lte_front *front,
                          mimosm_error *error)
{
    *span = (lte_span){.front = front};
    span->spectrum = mimosm_pool_alloc(pool, LTE_SPAN, sizeof *span->spectrum);
    for (size_t a = 0; a < front->n_rx; a++)
        span->samples.at[a] = mimosm_pool_alloc(pool, LTE_SPAN, sizeof *span->spectrum);
    if (!mimosm_pool_ok(pool, error))
        return false;
    span->forward = mimosm_fft_plan(LTE_SPAN, span->samples.at[0], span->spectrum, FFTW_FORWARD,
                                    FFTW_PRESERVE_INPUT);
    span->backward =
        mimosm_fft_plan(LTE_SPAN, span->spectrum, span->samples.at[0], FFTW_BACKWARD, 0);
    return (span->forward && span->backward) ||
           mimosm_fail(error, "FFTW has no plan for %d samples", LTE_SPAN);
}

void mimosm_lte_span_free(const lte_span *span)
{
    mimosm_fft_destroy(span->forward);
    mimosm_fft_destroy(span->backward);
}

/* A spur is far narrower than a tone here, so removing it costs little of the signal. After the
 * short FFT of a symbol it would have leaked into many tones, and into their pilots. */
static void notch_spurs(const lte_span *span, mimosm_complex *row)
{
    fftwf_execute_dft(span->forward, row, span->spectrum);
    float powers[LTE_FFT];
    const float limit =
        spur_ratio / TONE_BINS *
        mimosm_lte_usual_power(span->front, span->spectrum, LTE_FFT, TONE_BINS, powers);
    bool found = false;
    for (size_t tone = 0; tone < LTE_FFT; tone++) {
        mimosm_complex *bins = span->spectrum + tone * TONE_BINS;
        for (size_t i = 0; powers[tone] > limit && i < TONE_BINS; i++) {
            found |= lte_power(bins[i]) > limit;
            bins[i] = lte_power(bins[i]) > limit ? 0 : bins[i];
        }
    }
    if (found) {
        fftwf_execute_dft(span->backward, span->spectrum, row);
        span->front->condition(row, row, LTE_SPAN, 0, 1.0F / LTE_SPAN, INFINITY);
    }
}

void mimosm_lte_span_fill(lte_span *span, const mimosm_sample_line *line, double start, bool notch)
{
    const lte_front *front = span->front;
    const int64_t first = span->first = (int64_t)floor(start) - LTE_SPAN_MARGIN;
    const int64_t from = first > line->first ? first : line->first;
    const size_t count =
        (size_t)((first + LTE_SPAN < line->end ? first + LTE_SPAN : line->end) - from);
    for (size_t a = 0; a < front->n_rx; a++) {
        memset(span->samples.at[a], 0, LTE_SPAN * sizeof(mimosm_complex));
        mimosm_complex *to = span->samples.at[a] + (from - first);
        float energy;
        front->condition(mimosm_line_at(line, a, from), to, count, 0, 1, INFINITY);
        front->condition(to, to, count, front->sum(to, count, &energy) / (float)count, 1, INFINITY);
        if (notch)
            notch_spurs(span, span->samples.at[a]);
    }
}
