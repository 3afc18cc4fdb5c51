/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The phase tracker's channel: least squares on the training, smoothed across the band. */
#include "estimation/noise_profile.h"
#include "sync/phase_tracker_private.h"

#include <math.h>
#include <string.h>

/* Each round leaves about a quarter of a spur's amplitude in the channel. */
enum { SPUR_ROUNDS = 4 };
/* Smoothing spreads up to a seventh of a spur's misfit to each neighbour. Above this share of the
 * worst misfit, a subcarrier has a spur of its own. */
static const float own_spur = 0.2F;
/* Against the signal's power. A smaller misfit may be the channel's own, as at a filter's edge. */
static const float least_spur = 0.01F;

/* Also leaves the energy that the estimate does not explain, and from that each antenna's noise. */
static bool least_squares(mimosm_phase_tracker *tracker)
{
    const size_t n_tx = tracker->n_tx, n_rx = tracker->n_rx, links = n_rx * n_tx,
                 width = tracker->grid->n_subcarriers;
    const size_t symbols = (size_t)tracker->format->values.training_symbols,
                 count = symbols * width;
    double total = 0;
    memset(tracker->h, 0, width * links * sizeof *tracker->h);
    for (size_t s = 0, pilot = 0; s < symbols; s++) {
        for (size_t k = 0; k < width; k++, pilot++) {
            for (size_t a = 0; a < n_tx; a++) {
                const mimosm_complex weight = conjf(
                    mimosm_times(tracker->sent[pilot * n_tx + a], tracker->phasors[s * n_tx + a]));
                for (size_t r = 0; r < n_rx; r++)
                    tracker->h[k * links + r * n_tx + a] +=
                        mimosm_times(tracker->pilots_heard[r * tracker->padded + pilot], weight);
            }
        }
    }
    for (size_t r = 0; r < n_rx; r++) {
        double energy = 0, left = 0;
        for (size_t k = 0; k < width; k++) {
            double own = 0;
            for (size_t pilot = k; pilot < count; pilot += width)
                own += mimosm_norm(tracker->pilots_heard[r * tracker->padded + pilot]);
            energy += own;
            for (size_t a = 0; a < n_tx; a++) {
                mimosm_complex *h = &tracker->h[k * links + r * n_tx + a];
                const float inverse = 1 / tracker->energies[k * n_tx + a];
                own -= mimosm_norm(*h) * inverse;
                *h *= inverse;
            }
            left += own;
            tracker->unexplained[r * width + k] = (float)own;
            tracker->trust[r * width + k] = 1;
        }
        const double floor = 1e-6 * energy / (double)count;
        tracker->weights[r] =
            floor > 1e-30 ? (float)(1 / fmax(left / (double)(count - width * n_tx), floor)) : 0;
        total += energy;
    }
    return total > 0 && total < 1e30;
}

/* What least squares leaves of the training is the noise and the interference. */
static void learn_whitening(const mimosm_phase_tracker *tracker)
{
    const size_t n_tx = tracker->n_tx, row = tracker->padded,
                 count = tracker->starts[tracker->format->values.training_symbols];
    for (size_t r = 0; r < tracker->n_rx; r++) {
        for (size_t pilot = 0; pilot < count; pilot++) {
            const mimosm_complex *h =
                tracker->h + (tracker->columns[pilot] * tracker->n_rx + r) * n_tx;
            mimosm_complex rest = tracker->pilots_heard[r * row + pilot];
            for (size_t a = 0; a < n_tx; a++)
                rest -= mimosm_times(h[a], tracker->sent[pilot * n_tx + a]);
            tracker->residuals[r * row + pilot] = rest;
        }
    }
    mimosm_whitener_learn(&tracker->whitener, tracker->residuals, row, count);
    mimosm_whitener_apply(&tracker->whitener, tracker->pilots_heard, row, count);
}

static void smooth_link(const mimosm_phase_tracker *tracker, size_t link)
{
    const size_t n_tx = tracker->n_tx, links = tracker->n_rx * n_tx,
                 width = tracker->grid->n_subcarriers;
    float power = 0, noise = 0;
    for (size_t k = 0; k < width; k++) {
        power += mimosm_norm(tracker->h[k * links + link]);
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

/* Fills `misfits` and `trust` for antenna r. Returns the misfit above which a subcarrier's least
 * squares are of no use, or 0 if there is no such subcarrier. */
static float find_spurs(const mimosm_phase_tracker *tracker, size_t r, float *noise)
{
    const size_t n_tx = tracker->n_tx, links = tracker->n_rx * n_tx,
                 width = tracker->grid->n_subcarriers;
    const float symbols = (float)tracker->format->values.training_symbols;
    float signal = 0, worst = 0;
    for (size_t k = 0; k < width; k++) {
        float misfit = tracker->unexplained[r * width + k];
        for (size_t a = 0, i = k * links + r * n_tx; a < n_tx; a++, i++) {
            const float energy = tracker->energies[k * n_tx + a];
            misfit += mimosm_norm(tracker->least_squares[i] - tracker->h[i]) * energy;
            signal += mimosm_norm(tracker->h[i]) * energy;
        }
        tracker->misfits[k] = misfit /= symbols;
        worst = misfit > worst ? misfit : worst;
    }
    const float least = least_spur * signal / (symbols * (float)width);
    if (!(worst > least))
        return 0;
    const float limit = mimosm_outlier_limit(tracker->misfits, width, symbols, noise);
    for (size_t k = 0; k < width; k++)
        tracker->trust[r * width + k] =
            tracker->misfits[k] > limit ? *noise / tracker->misfits[k] : 1;
    return worst > limit ? fmaxf(limit, own_spur * worst) : 0;
}

/* A subcarrier with a spur gives up its least squares for what its neighbours suggest. */
static void smooth_antenna(mimosm_phase_tracker *tracker, size_t r)
{
    const size_t n_tx = tracker->n_tx, links = tracker->n_rx * n_tx;
    for (int round = 0;; round++) {
        for (size_t a = 0; a < n_tx; a++)
            smooth_link(tracker, r * n_tx + a);
        float noise = 0;
        const float limit = find_spurs(tracker, r, &noise);
        if (round == SPUR_ROUNDS || !(limit > 0))
            return;
        tracker->weights[r] = 1 / noise;
        for (size_t k = 0; k < tracker->grid->n_subcarriers; k++)
            if (tracker->misfits[k] <= limit)
                memcpy(tracker->h + k * links + r * n_tx,
                       tracker->least_squares + k * links + r * n_tx, n_tx * sizeof *tracker->h);
    }
}

bool mimosm_estimate_from_training(mimosm_phase_tracker *tracker, bool learn)
{
    if (!least_squares(tracker))
        return false;
    if (learn) {
        learn_whitening(tracker);
        if (!least_squares(tracker))
            return false;
    }
    memcpy(tracker->least_squares, tracker->h,
           tracker->grid->n_subcarriers * tracker->n_rx * tracker->n_tx * sizeof *tracker->h);
    for (size_t r = 0; tracker->smoother && r < tracker->n_rx; r++)
        smooth_antenna(tracker, r);
    return true;
}
