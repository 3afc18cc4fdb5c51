/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/linalg.h"
#include "sync/phase_tracker_private.h"

#include <math.h>
#include <string.h>

enum { MOST = MIMOSM_MAX_BURST_ANTENNAS, PASSES = 2 };
static const double usual_clock_offset = 50e-6;

/* These skip the test for NaN that C's own product has. */
static inline mimosm_complex times(mimosm_complex a, mimosm_complex b)
{
    return __builtin_complex(crealf(a) * crealf(b) - cimagf(a) * cimagf(b),
                             crealf(a) * cimagf(b) + cimagf(a) * crealf(b));
}

static inline float norm(mimosm_complex a) { return crealf(a) * crealf(a) + cimagf(a) * cimagf(a); }

/* Least squares on the training, and each antenna's noise from what that leaves. */
static bool estimate_raw(mimosm_phase_tracker *tracker)
{
    const size_t n_tx = tracker->n_tx, n_rx = tracker->n_rx, links = n_rx * n_tx,
                 width = tracker->grid->n_subcarriers;
    const size_t symbols = (size_t)tracker->format->values.training_symbols,
                 count = symbols * width;
    double left[MIMOSM_MAX_ANTENNAS] = {0}, total = 0;
    memset(tracker->h, 0, width * links * sizeof *tracker->h);
    for (size_t s = 0, pilot = 0; s < symbols; s++) {
        for (size_t k = 0; k < width; k++, pilot++) {
            for (size_t a = 0; a < n_tx; a++) {
                const mimosm_complex weight =
                    conjf(times(tracker->sent[pilot * n_tx + a], tracker->phasors[s * n_tx + a]));
                for (size_t r = 0; r < n_rx; r++)
                    tracker->h[k * links + r * n_tx + a] +=
                        times(tracker->unturned[r * tracker->padded + pilot], weight);
            }
        }
    }
    for (size_t r = 0; r < n_rx; r++) {
        for (size_t pilot = 0; pilot < count; pilot++)
            left[r] += norm(tracker->unturned[r * tracker->padded + pilot]);
        total += left[r];
        const double floor = 1e-6 * left[r] / (double)count;
        for (size_t k = 0; k < width; k++) {
            for (size_t a = 0; a < n_tx; a++) {
                mimosm_complex *h = &tracker->h[k * links + r * n_tx + a];
                left[r] -= norm(*h) / tracker->energies[k * n_tx + a];
                *h /= tracker->energies[k * n_tx + a];
            }
        }
        tracker->weights[r] =
            floor > 1e-30 ? (float)(1 / fmax(left[r] / (double)(count - width * n_tx), floor)) : 0;
    }
    return total > 0 && total < 1e30;
}

static void smooth_link(const mimosm_phase_tracker *tracker, size_t link)
{
    const size_t n_tx = tracker->n_tx, links = tracker->n_rx * n_tx,
                 width = tracker->grid->n_subcarriers;
    float power = 0, noise = 0;
    for (size_t k = 0; k < width; k++) {
        power += norm(tracker->h[k * links + link]);
        noise += 1 / tracker->energies[k * n_tx + link % n_tx];
    }
    noise /= tracker->weights[link / n_tx];
    power = fmaxf(power - noise, 0.05F * noise);
    if (!(power > 0 && power < INFINITY))
        return;
    const float scale = sqrtf((float)width / power);
    for (size_t k = 0; k < width; k++)
        tracker->raw[k] = tracker->h[k * links + link] * scale;
    mimosm_tracker_set_noise(mimosm_estimator_tracker(tracker->smoother),
                             &(mimosm_noise){.variance = noise / power}, NULL);
    mimosm_estimator_process(tracker->smoother, (const mimosm_complex *const *)&tracker->raw,
                             &(mimosm_estimates){&tracker->copy, tracker->smoothed, NULL}, NULL, 1,
                             0);
    for (size_t k = 0; k < width; k++)
        tracker->h[k * links + link] = tracker->smoothed[k] / scale;
}

/* What each oscillator's antennas bring to antenna r on a pilot, without their phases. */
static inline void expect(const mimosm_phase_tracker *tracker, size_t pilot, size_t r,
                          mimosm_complex *parts)
{
    const size_t n_tx = tracker->n_tx;
    const mimosm_complex *h = tracker->h + (tracker->columns[pilot] * tracker->n_rx + r) * n_tx,
                         *sent = tracker->sent + pilot * n_tx;
    parts[0] = times(h[0], sent[0]);
    for (size_t a = 1; a < n_tx; a++) {
        if (tracker->oscillators > 1)
            parts[a] = times(h[a], sent[a]);
        else
            parts[0] += times(h[a], sent[a]);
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
        parts[n] = tracker->unturned[r * tracker->padded + pilot];
        for (size_t a = 0; a < n; a++)
            for (size_t b = 0; b <= n; b++)
                columns[b * n + a] += times(conjf(parts[a]) * tracker->weights[r], parts[b]);
    }
    if (tracker->distortion == 0)
        return;
    double complex limit[MOST * MOST];
    for (size_t i = 0; i < n * n; i++)
        limit[i] = (i % (n + 1) == 0) + tracker->distortion * conj(columns[i]);
    mimosm_solve_small(n, limit, n + 1, columns);
}

/* Each oscillator's gain in one symbol, by least squares with a prior of the variance 1. */
static void look_at_phases(const mimosm_phase_tracker *tracker, size_t s, mimosm_complex *phasors)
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
        tracker->fits[a].looks[s] = 2 * solved[a] / creal(solved[n + a * (n + 1)]);
        phasors[a] = size > 0 ? (mimosm_complex)(solved[a] / size) : 0;
    }
}

/* One step of recursive least squares, on the slope that is left across the band. */
static void look_at_clock(mimosm_phase_tracker *tracker, size_t s, const mimosm_complex *phasors)
{
    double weights = 0, centre = 0, spread = 0, errors = 0, slope = 0;
    for (size_t pilot = tracker->starts[s]; pilot < tracker->starts[s + 1]; pilot++) {
        const double lever = 2 * M_PI * tracker->levers[pilot];
        for (size_t r = 0; r < tracker->n_rx; r++) {
            mimosm_complex parts[MOST], expected = 0;
            expect(tracker, pilot, r, parts);
            for (size_t a = 0; a < tracker->oscillators; a++)
                expected += times(parts[a], phasors[a]);
            const double weight = 2 * tracker->weights[r] * norm(expected);
            const double error =
                2 * tracker->weights[r] *
                cimagf(times(conjf(expected), tracker->unturned[r * tracker->padded + pilot]));
            weights += weight;
            centre += weight * lever;
            spread += weight * lever * lever;
            errors += error;
            slope += error * lever;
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
            tracker->fits[a].looks[s] = 0;
        if (tracker->starts[s] == tracker->starts[s + 1])
            continue;
        if (s >= training)
            tracker->take_pilots(tracker, rx, first, tracker->starts[s], tracker->starts[s + 1]);
        look_at_phases(tracker, s, phasors);
        if (s >= training && tracker->track_clock)
            look_at_clock(tracker, s, phasors);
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
                mimosm_complex parts[MOST], rest = tracker->unturned[r * tracker->padded + pilot];
                expect(tracker, pilot, r, parts);
                for (size_t a = 0; a < n; a++) {
                    rest -= times(parts[a], tracker->phasors[s * n + a]);
                    signal += tracker->weights[r] * norm(parts[a]);
                }
                excess += tracker->weights[r] * norm(rest) - 1;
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
        tracker->take_pilots(tracker, rx, first, 0,
                             tracker->starts[tracker->format->values.training_symbols]);
        if (!estimate_raw(tracker)) {
            memset(tracker->h, 0, tracker->grid->n_subcarriers * links * sizeof *tracker->h);
            break;
        }
        for (size_t link = 0; tracker->smoother && link < links; link++)
            smooth_link(tracker, link);
        tracker->certainty =
            pass ? tracker->certainty : 1 / (usual_clock_offset * usual_clock_offset);
        offset = estimate_phases(tracker, rx, first);
        if (pass == 0 && tracker->oscillators > 1)
            tracker->distortion = find_distortion(tracker);
    }
    return offset;
}

void mimosm_phase_tracker_process(mimosm_phase_tracker *tracker, const mimosm_complex *const *rx,
                                  const mimosm_tracked *output, size_t bursts)
{
    const size_t size = tracker->grid->values.size, links = tracker->n_rx * tracker->n_tx;
    for (size_t burst = 0; burst < bursts; burst++) {
        const double offset = track(tracker, rx, burst * size);
        tracker->turn_back(tracker, rx, output->rx,
                           output->csi ? output->csi + burst * size * links : NULL, burst * size);
        if (output->clock_ppm)
            output->clock_ppm[burst] = (float)(1e6 * tracker->clock);
        if (output->offsets)
            output->offsets[burst] = (float)offset;
    }
}
