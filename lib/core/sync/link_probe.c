/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "sync/link_probe.h"

#include <string.h>

enum { MOST_REACH = 256, CELL_ROUNDING = 8 };
/* An 8-bit converter ends at 127/128 of full scale. */
static const float clipping_level = 0.99F;
/* Of a link's correlation, against what another sequence gives by chance. That is exponential, and
 * some hundred delays are tried. */
static const double least_match = 12;

static void make_templates(const mimosm_link_probe *probe)
{
    const mimosm_acquisition *state = probe->acquisition;
    const mimosm_burst_format *format = state->format;
    const size_t n = format->n_tx, period = format->period;
    for (size_t a = 0; a < n; a++) {
        mimosm_complex *to = probe->templates + a * probe->training;
        for (size_t field = 0; field < n; field++) {
            memcpy(state->in, format->spectra + (field * n + a) * period, period * sizeof *to);
            fftwf_execute(state->backward);
            for (size_t i = 0; i < format->field; i++)
                to[field * format->field + i] =
                    state->out[(i + period - format->guard % period) % period];
        }
    }
}

bool mimosm_link_probe_init(mimosm_link_probe *probe, mimosm_pool *pool,
                            const mimosm_acquisition *acquisition, mimosm_isa_id isa,
                            mimosm_error *error)
{
    const mimosm_burst_format *format = acquisition->format;
    const size_t n = format->n_tx, period = format->period, training = n * format->field;
    /* Antennas that send one sequence in turn look like each other, a field later. */
    const bool alike = n > 1 && format->spectra[1] == format->spectra[(n + 1) * period + 1];
    const size_t seen = alike ? format->field / 2 - 1 : training - period - CELL_ROUNDING,
                 reach = seen < MOST_REACH ? seen : MOST_REACH;
    *probe = (mimosm_link_probe){
        .acquisition = acquisition,
        .level = PICK_KERNEL(mimosm_add_levels, isa),
        .training = training,
        .reach = reach,
        .templates = mimosm_pool_alloc(pool, n * training, sizeof *probe->templates),
        .rotated = mimosm_pool_alloc(pool, training + 2 * reach, sizeof *probe->rotated)};
    mimosm_line_init(&probe->kept, pool, acquisition->n_rx, training + 2 * reach);
    probe->kept.first = -(int64_t)reach;
    if (!mimosm_pool_ok(pool, error))
        return false;
    make_templates(probe);
    return true;
}

void mimosm_link_probe_reset(mimosm_link_probe *probe)
{
    probe->score = 0;
    probe->samples = 0;
    memset(probe->levels, 0, sizeof probe->levels);
}

void mimosm_link_probe_measure(mimosm_link_probe *probe, const mimosm_sample_line *line,
                               size_t count)
{
    for (size_t r = 0; r < line->antennas; r++)
        probe->level(mimosm_line_at(line, r, line->end - (int64_t)count), count, clipping_level,
                     &probe->levels[r]);
    probe->samples += count;
}

void mimosm_link_probe_offer(mimosm_link_probe *probe, const mimosm_sample_line *line, int64_t near,
                             float score, mimosm_complex phasor)
{
    if (score <= probe->score)
        return;
    probe->score = score;
    probe->phasor = phasor;
    for (size_t r = 0; r < line->antennas; r++)
        memcpy(mimosm_line_at(&probe->kept, r, probe->kept.first),
               mimosm_line_at(line, r, near + probe->kept.first),
               probe->kept.capacity * sizeof *line->samples);
}

/* The delay at which `rotated` matches an antenna's training best, or NaN. */
static double find_delay(const mimosm_link_probe *probe, size_t a)
{
    const mimosm_burst_format *format = probe->acquisition->format;
    mimosm_correlate_fn *correlate = probe->acquisition->whitener.correlate;
    const mimosm_complex *sent = probe->templates + a * probe->training;
    size_t best = 0;
    double most = 0;
    for (size_t delay = 0; delay <= 2 * probe->reach; delay++) {
        const double match = cabsf(correlate(sent, probe->rotated + delay, probe->training));
        best = match > most ? delay : best;
        most = fmax(match, most);
    }
    const mimosm_complex *heard = probe->rotated + best;
    const double chance = (double)crealf(correlate(sent, sent, probe->training)) *
                          crealf(correlate(heard, heard, probe->training)) /
                          (format->bins * (double)format->n_tx);
    return most * most > least_match * chance ? (double)best : NAN;
}

/* Returns false if no link is heard at this frequency offset. */
static bool find_delays(const mimosm_link_probe *probe, double offset, mimosm_link_status *status)
{
    const mimosm_acquisition *state = probe->acquisition;
    const size_t n_tx = state->format->n_tx, count = probe->kept.capacity;
    double earliest = NAN, latest = NAN, powers[MIMOSM_MAX_ANTENNAS];
    for (size_t r = 0; r < state->n_rx; r++) {
        const mimosm_complex *kept = mimosm_line_at(&probe->kept, r, probe->kept.first);
        float energy;
        state->condition(kept, probe->rotated, count,
                         state->sum(kept, count, &energy) / (float)count, 1, INFINITY);
        state->rotate(probe->rotated, probe->rotated, count, 0, mimosm_phase_step(-offset));
        state->sum(probe->rotated + probe->reach, probe->training, &energy);
        powers[r] = energy / (double)probe->training;
        for (size_t a = 0; a < n_tx; a++) {
            status->delays[r][a] = find_delay(probe, a);
            earliest = fmin(earliest, status->delays[r][a]);
            latest = fmax(latest, status->delays[r][a]);
        }
    }
    if (isnan(earliest))
        return false;
    status->frequency_offset = offset;
    status->skew = latest - earliest;
    for (size_t r = 0; r < state->n_rx; r++) {
        status->burst_power[r] = powers[r];
        for (size_t a = 0; a < n_tx; a++)
            status->delays[r][a] -= earliest;
    }
    return true;
}

/* On one carrier the antennas train in turn, and with a skew no alignment fits both fields. So the
 * likeliest offset may be wrong there, and all up to max_offset are tried. */
static void examine(const mimosm_link_probe *probe, mimosm_link_status *status)
{
    const mimosm_acquisition *state = probe->acquisition;
    if (find_delays(probe, mimosm_likeliest_offset(state, &probe->kept, 0, probe->phasor),
                    status) ||
        state->format->values.fft_size)
        return;
    const double period = (double)state->format->period,
                 fraction = cargf(probe->phasor) / (2 * M_PI);
    const int most = (int)(state->max_offset * period) + 1;
    for (int shift = -most; shift <= most; shift++)
        if (find_delays(probe, (fraction + shift) / period, status))
            return;
}

void mimosm_link_probe_report(mimosm_link_probe *probe, mimosm_link_status *status)
{
    const double samples = fmax((double)probe->samples, 1);
    *status = (mimosm_link_status){.samples = probe->samples,
                                   .repetition = probe->score,
                                   .frequency_offset = NAN,
                                   .skew = NAN};
    for (size_t r = 0; r < probe->kept.antennas; r++) {
        status->power[r] = probe->levels[r].energy / samples;
        status->clipped[r] = probe->levels[r].clipped / samples;
        status->burst_power[r] = NAN;
        for (size_t a = 0; a < MIMOSM_MAX_BURST_ANTENNAS; a++)
            status->delays[r][a] = NAN;
    }
    if (probe->score > 0)
        examine(probe, status);
    mimosm_link_probe_reset(probe);
}
