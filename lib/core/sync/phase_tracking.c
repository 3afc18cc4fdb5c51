/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/linalg.h"
#include "sync/phase_tracker_private.h"

#include <math.h>
#include <string.h>

enum { MOST = MIMOSM_MAX_BURST_ANTENNAS, PASSES = 2 };
static const double usual_clock_offset = 50e-6;

static void take_pilots(const mimosm_phase_tracker *tracker, const mimosm_complex *const *rx,
                        size_t first, size_t from, size_t to, bool whiten)
{
    tracker->take_pilots(tracker, rx, first, from, to);
    if (whiten)
        mimosm_whitener_apply(&tracker->whitener, tracker->pilots_heard + from, tracker->padded,
                              to - from);
}

/* 1 over the noise of a pilot on antenna r. */
static inline float weight_of(const mimosm_phase_tracker *tracker, size_t pilot, size_t r)
{
    return tracker->weights[r] *
           tracker->trust[r * tracker->grid->n_subcarriers + tracker->columns[pilot]];
}

/* What each oscillator's antennas bring to antenna r on a pilot, without their phases. */
static inline void expect(const mimosm_phase_tracker *tracker, size_t pilot, size_t r,
                          mimosm_complex *parts)
{
    const size_t n_tx = tracker->n_tx;
    const mimosm_complex *h = tracker->h + (tracker->columns[pilot] * tracker->n_rx + r) * n_tx,
                         *sent = tracker->sent + pilot * n_tx;
    parts[0] = mimosm_times(h[0], sent[0]);
    for (size_t a = 1; a < n_tx; a++) {
        if (tracker->oscillators > 1)
            parts[a] = mimosm_times(h[a], sent[a]);
        else
            parts[0] += mimosm_times(h[a], sent[a]);
    }
}

/* The normal equations of one pilot: `columns` has the Gram matrix's, and then the right side. A
 * transmitter's distortion arrives along its own channel, and so limits what the pilot can tell. */
static void weigh_pilot(const mimosm_phase_tracker *tracker, size_t pilot, double complex *columns)
{
    const size_t n = tracker->oscillators;
    memset(columns, 0, n * (n + 1) * sizeof *columns);
    for (size_t r = 0; r < tracker->n_rx; r++) {
        mimosm_complex parts[MOST + 1];
        expect(tracker, pilot, r, parts);
        parts[n] = tracker->pilots_heard[r * tracker->padded + pilot];
        for (size_t a = 0; a < n; a++)
            for (size_t b = 0; b <= n; b++)
                columns[b * n + a] +=
                    mimosm_times(conjf(parts[a]) * weight_of(tracker, pilot, r), parts[b]);
    }
    if (tracker->distortion == 0)
        return;
    double complex limit[MOST * MOST];
    for (size_t i = 0; i < n * n; i++)
        limit[i] = (i % (n + 1) == 0) + tracker->distortion * conj(columns[i]);
    mimosm_solve_small(n, limit, n + 1, columns);
}

/* As below, for one oscillator, whose equations are two sums. */
static void observe_phase(const mimosm_phase_tracker *tracker, size_t s, mimosm_complex *phasor)
{
    mimosm_complex sum = 0;
    float gram = 1;
    for (size_t pilot = tracker->starts[s]; pilot < tracker->starts[s + 1]; pilot++) {
        for (size_t r = 0; r < tracker->n_rx; r++) {
            mimosm_complex parts[MOST];
            expect(tracker, pilot, r, parts);
            const mimosm_complex weighted = conjf(parts[0]) * weight_of(tracker, pilot, r);
            gram += crealf(mimosm_times(weighted, parts[0]));
            sum += mimosm_times(weighted, tracker->pilots_heard[r * tracker->padded + pilot]);
        }
    }
    const float size = sqrtf(mimosm_norm(sum / gram));
    tracker->fits[0].observations[s] = 2 * sum;
    *phasor = size > 0 ? sum / (gram * size) : 0;
}

/* Each oscillator's gain in one symbol, by least squares with a prior of the variance 1. */
static void observe_phases(const mimosm_phase_tracker *tracker, size_t s, mimosm_complex *phasors)
{
    const size_t n = tracker->oscillators;
    double complex gram[MOST * MOST], solved[MOST * (MOST + 1)], own[MOST * (MOST + 1)];
    for (size_t i = 0; i < n * n; i++)
        gram[i] = solved[n + i] = i % (n + 1) == 0;
    memset(solved, 0, n * sizeof *solved);
    for (size_t pilot = tracker->starts[s]; pilot < tracker->starts[s + 1]; pilot++) {
        weigh_pilot(tracker, pilot, own);
        for (size_t i = 0; i < n * n; i++)
            gram[i] += conj(own[i]);
        for (size_t a = 0; a < n; a++)
            solved[a] += own[n * n + a];
    }
    mimosm_solve_small(n, gram, n + 1, solved);
    for (size_t a = 0; a < n; a++) {
        const double size = sqrt(creal(solved[a] * conj(solved[a])));
        tracker->fits[a].observations[s] = 2 * solved[a] / creal(solved[n + a * (n + 1)]);
        phasors[a] = size > 0 ? (mimosm_complex)(solved[a] / size) : 0;
    }
}

/* One step of recursive least squares, on the slope that is left across the band. */
static void observe_clock(mimosm_phase_tracker *tracker, size_t s, const mimosm_complex *phasors)
{
    double weights = 0, centre = 0, spread = 0, errors = 0, slope = 0;
    for (size_t pilot = tracker->starts[s]; pilot < tracker->starts[s + 1]; pilot++) {
        const double clock_slope = 2 * M_PI * tracker->clock_slopes[pilot];
        for (size_t r = 0; r < tracker->n_rx; r++) {
            mimosm_complex parts[MOST], expected = 0;
            expect(tracker, pilot, r, parts);
            for (size_t a = 0; a < tracker->oscillators; a++)
                expected += mimosm_times(parts[a], phasors[a]);
            const double weight = 2 * weight_of(tracker, pilot, r) * mimosm_norm(expected);
            const double error =
                2 * weight_of(tracker, pilot, r) *
                cimagf(mimosm_times(conjf(expected),
                                    tracker->pilots_heard[r * tracker->padded + pilot]));
            weights += weight;
            centre += weight * clock_slope;
            spread += weight * clock_slope * clock_slope;
            errors += error;
            slope += error * clock_slope;
        }
    }
    if (!(weights > 0 && isfinite(slope + spread)))
        return;
    tracker->certainty += fmax(spread - centre * centre / weights, 0);
    tracker->clock =
        fmin(fmax(tracker->clock + (slope - errors * centre / weights) / tracker->certainty, -1e-2),
             1e-2);
}

/* Returns the first oscillator's frequency. The clock's estimate grows with the time, so that the
 * slope it leaves stays small in a long burst too. */
static double estimate_phases(mimosm_phase_tracker *tracker, const mimosm_complex *const *rx,
                              size_t first)
{
    const size_t symbols = tracker->grid->symbols, n_tx = tracker->n_tx,
                 training = (size_t)tracker->format->values.training_symbols;
    for (size_t s = 0; s < symbols; s++) {
        mimosm_complex phasors[MOST];
        for (size_t a = 0; a < tracker->oscillators; a++)
            tracker->fits[a].observations[s] = 0;
        if (tracker->starts[s] == tracker->starts[s + 1])
            continue;
        if (s >= training)
            take_pilots(tracker, rx, first, tracker->starts[s], tracker->starts[s + 1],
                        tracker->whiten);
        if (tracker->oscillators == 1)
            observe_phase(tracker, s, phasors);
        else
            observe_phases(tracker, s, phasors);
        if (s >= training && tracker->track_clock)
            observe_clock(tracker, s, phasors);
    }
    double rate = 0;
    for (size_t a = tracker->oscillators; tracker->track_phase && a-- > 0;) {
        rate = mimosm_fit_phase(&tracker->fits[a], tracker->phases);
        for (size_t s = 0; s < symbols; s++) {
            const mimosm_complex phasor = (mimosm_complex)cexp(I * tracker->phases[s]);
            for (size_t b = a; b < (tracker->oscillators > 1 ? a + 1 : n_tx); b++)
                tracker->phasors[s * n_tx + b] = phasor;
        }
    }
    return rate / (2 * M_PI);
}

/* What the pilots after the training leave beyond the noise, relative to the signal. */
static double find_distortion(const mimosm_phase_tracker *tracker)
{
    const size_t n = tracker->oscillators;
    double excess = 0, signal = 0;
    for (size_t s = (size_t)tracker->format->values.training_symbols; s < tracker->grid->symbols;
         s++) {
        for (size_t pilot = tracker->starts[s]; pilot < tracker->starts[s + 1]; pilot++) {
            for (size_t r = 0; r < tracker->n_rx; r++) {
                mimosm_complex parts[MOST],
                    rest = tracker->pilots_heard[r * tracker->padded + pilot];
                expect(tracker, pilot, r, parts);
                for (size_t a = 0; a < n; a++) {
                    rest -= mimosm_times(parts[a], tracker->phasors[s * n + a]);
                    signal += weight_of(tracker, pilot, r) * mimosm_norm(parts[a]);
                }
                excess += weight_of(tracker, pilot, r) * mimosm_norm(rest) - 1;
            }
        }
    }
    return excess > 0 && excess < signal ? excess / signal : 0;
}

static double track(mimosm_phase_tracker *tracker, const mimosm_complex *const *rx, size_t first)
{
    const size_t links = tracker->n_rx * tracker->n_tx;
    double offset = 0;
    tracker->clock = tracker->distortion = 0;
    for (size_t i = 0; i < tracker->grid->symbols * tracker->n_tx; i++)
        tracker->phasors[i] = 1;
    for (int pass = 0; pass < PASSES; pass++) {
        take_pilots(tracker, rx, first, 0,
                    tracker->starts[tracker->format->values.training_symbols],
                    tracker->whiten && pass);
        if (!mimosm_estimate_from_training(tracker, tracker->whiten && !pass)) {
            memset(tracker->h, 0, tracker->grid->n_subcarriers * links * sizeof *tracker->h);
            return offset;
        }
        tracker->certainty =
            pass ? tracker->certainty : 1 / (usual_clock_offset * usual_clock_offset);
        offset = estimate_phases(tracker, rx, first);
        if (pass == 0 && tracker->oscillators > 1)
            tracker->distortion = find_distortion(tracker);
    }
    for (size_t k = 0; tracker->whiten && k < tracker->grid->n_subcarriers; k++)
        mimosm_whitener_undo(&tracker->whitener, tracker->h + k * links, tracker->n_tx,
                             tracker->n_tx);
    return offset;
}

void mimosm_phase_tracker_process(mimosm_phase_tracker *tracker, const mimosm_complex *const *rx,
                                  const mimosm_tracked *output, size_t bursts)
{
    const size_t size = tracker->grid->values.size, links = tracker->n_rx * tracker->n_tx;
    for (size_t burst = 0; burst < bursts; burst++) {
        const double offset = track(tracker, rx, burst * size);
        tracker->derotate(tracker, rx, output->rx,
                          output->csi ? output->csi + burst * size * links : NULL, burst * size);
        if (output->clock_ppm)
            output->clock_ppm[burst] = (float)(1e6 * tracker->clock);
        if (output->offsets)
            output->offsets[burst] = (float)offset;
    }
}
