/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "channel/impairments_private.h"

#include "base/check.h"
#include "channel/frequency_shift_private.h"

#include <volk/volk.h>

#include <string.h>

enum { PHASES = 1024, HALF = MIMOSM_IMPAIRMENT_DELAY, TAPS = 2 * HALF };

static bool check_each(mimosm_error *error, const char *name, const double *values, int count,
                       double low, double high)
{
    bool valid = true;
    for (int i = 0; valid && values && i < count; i++)
        valid = mimosm_check_real(error, name, values[i], low, high);
    return valid;
}

static bool check(const mimosm_impairments_config *c, mimosm_error *error)
{
    return mimosm_check_given(error, "config", c) &&
           mimosm_check_antennas(error, "antennas", c->antennas) &&
           check_each(error, "frequency_offset (cycles per sample)", c->frequency_offsets,
                      c->antennas, -0.5, 0.5) &&
           mimosm_check_real(error, "clock_ppm", c->clock_ppm, -1e4, 1e4) &&
           mimosm_check_real(error, "phase_noise (radians per sample)", c->phase_noise, 0, 1) &&
           check_each(error, "gains_db", c->gains_db, c->antennas, -200, 200) &&
           check_each(error, "phases", c->phases, c->antennas, -1e6, 1e6) &&
           check_each(error, "skews", c->skews, c->antennas, 0, MIMOSM_MAX_SKEW) &&
           mimosm_check_int(error, "phase_hold", c->phase_hold, 0, MIMOSM_MAX_HOLD) &&
           mimosm_check_real(error, "iq_gain_db", c->iq_gain_db, -20, 20) &&
           mimosm_check_real(error, "iq_phase", c->iq_phase, -45, 45) &&
           mimosm_check_real(error, "the magnitude of dc", cabs(c->dc), 0, 1e15) &&
           mimosm_check_real(error, "clip", c->clip, 0, 1e30) &&
           mimosm_check_int(error, "drop_period", c->drop_period, 0, MIMOSM_MAX_HOLD) &&
           mimosm_check_int(error,
                            c->drop_period ? "drop_length" : "drop_length, without a drop_period,",
                            c->drop_length, 0, c->drop_period ? MIMOSM_MAX_HOLD : 0);
}

/* A sinc under Kaiser's window, whose Bessel function is its power series. */
static double interpolator(double time)
{
    const double beta = 7, inside = 1 - time * time / (HALF * HALF);
    double window = 0, scale = 0, term = 1, power = 1;
    for (int k = 1; k < 30; k++) {
        window += term * power;
        scale += term;
        term *= beta * beta / (4.0 * k * k);
        power *= inside;
    }
    return time == rint(time) ? time == 0 : sin(M_PI * time) / (M_PI * time) * window / scale;
}

static bool build(mimosm_impairments *impairments, const mimosm_impairments_config *c,
                  mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_choose_isa(&isa, error))
        return false;
    impairments->distort = PICK_KERNEL(mimosm_distort, isa);
    impairments->config = *c;
    for (int a = 0; a < c->antennas; a++) {
        impairments->ends[a] = (mimosm_front_end){
            .step = mimosm_phase_step(c->frequency_offsets ? c->frequency_offsets[a] : 0),
            .skew = c->skews ? c->skews[a] : 0,
            .gain = (float)pow(10, c->gains_db ? c->gains_db[a] / 20 : 0)};
        impairments->first_phases[a] =
            mimosm_phase_step(remainder(c->phases ? c->phases[a] / 360 : 0, 1));
        impairments->most_skew = fmax(impairments->most_skew, impairments->ends[a].skew);
    }
    impairments->q_from_q = (float)(pow(10, c->iq_gain_db / 20) * cos(c->iq_phase * M_PI / 180));
    impairments->q_from_i = (float)(pow(10, c->iq_gain_db / 20) * sin(c->iq_phase * M_PI / 180));
    impairments->taps = mimosm_pool_alloc(&impairments->pool, (size_t)PHASES * TAPS, sizeof(float));
    mimosm_line_init(&impairments->line, &impairments->pool, (size_t)c->antennas,
                     4 * (size_t)MIMOSM_MAX_SKEW);
    for (int phase = 0; !impairments->pool.failed && phase < PHASES; phase++)
        for (int tap = 0; tap < TAPS; tap++)
            impairments->taps[phase * TAPS + tap] =
                (float)interpolator(tap + 1 - HALF - (double)phase / PHASES);
    return mimosm_pool_ok(&impairments->pool, error);
}

mimosm_impairments *mimosm_impairments_create(const mimosm_impairments_config *config,
                                              mimosm_error *error)
{
    mimosm_impairments *impairments =
        check(config, error) ? mimosm_object_create(sizeof *impairments, error) : NULL;
    if (impairments && build(impairments, config, error)) {
        mimosm_impairments_reset(impairments);
        return impairments;
    }
    mimosm_impairments_destroy(impairments);
    return NULL;
}

static uint64_t next_tick(const mimosm_impairments *impairments)
{
    const mimosm_impairments_config *c = &impairments->config;
    return impairments->produced +
           (c->drop_period
                ? impairments->produced / (uint64_t)c->drop_period * (uint64_t)c->drop_length
                : 0);
}

/* The newest input sample that a tick reads, in 1/PHASES of a sample. */
static int64_t reach_of(const mimosm_impairments *impairments, uint64_t tick, double skew)
{
    return (int64_t)tick * PHASES +
           (int64_t)floor(((double)tick * impairments->config.clock_ppm * 1e-6 - skew) * PHASES +
                          0.5);
}

static int64_t whole_samples(int64_t reach) { return (reach - (reach & (PHASES - 1))) / PHASES; }

size_t mimosm_impairments_push(mimosm_impairments *impairments, const mimosm_complex *const *in,
                               size_t first, size_t samples)
{
    mimosm_sample_line *line = &impairments->line;
    const size_t count = mimosm_line_room(
        line,
        whole_samples(reach_of(impairments, next_tick(impairments), impairments->most_skew)) - TAPS,
        samples);
    for (size_t a = 0; count && a < line->antennas; a++)
        memcpy(mimosm_line_at(line, a, line->end), in[a] + first, count * sizeof **in);
    line->end += (int64_t)count;
    return count;
}

/* Samples up to the next loss. */
static size_t pull_run(mimosm_impairments *impairments, mimosm_complex *const *out, size_t first,
                       size_t most)
{
    const mimosm_impairments_config *c = &impairments->config;
    const uint64_t tick = next_tick(impairments);
    const uint64_t left =
        c->drop_period ? (uint64_t)c->drop_period - impairments->produced % (uint64_t)c->drop_period
                       : UINT64_MAX;
    size_t count = 0;
    for (; count < most && count < left && count < MIMOSM_IMPAIRMENT_RUN; count++) {
        const int64_t newest = whole_samples(reach_of(impairments, tick + count, 0));
        if (newest >= impairments->line.end)
            break;
        impairments->holds[count] =
            (uint32_t)(c->phase_hold && newest > HALF ? (newest - HALF) / c->phase_hold : 0);
    }
    for (size_t a = 0; count && a < impairments->line.antennas; a++) {
        for (size_t i = 0; i < count; i++) {
            const int64_t reach = reach_of(impairments, tick + i, impairments->ends[a].skew),
                          phase = reach & (PHASES - 1);
            const mimosm_complex *from =
                mimosm_line_at(&impairments->line, a, whole_samples(reach) + 1 - TAPS);
            if (phase)
                volk_32fc_32f_dot_prod_32fc_u(out[a] + first + i, from,
                                              impairments->taps + phase * TAPS, TAPS);
            else
                out[a][first + i] = from[HALF - 1];
        }
        impairments->distort(impairments, a, tick, impairments->holds, out[a] + first, count);
    }
    impairments->produced += count;
    return count;
}

size_t mimosm_impairments_pull(mimosm_impairments *impairments, mimosm_complex *const *out,
                               size_t first, size_t samples)
{
    size_t done = 0;
    for (size_t count = 1; count && done < samples; done += count)
        count = pull_run(impairments, out, first + done, samples - done);
    return done;
}

uint64_t mimosm_impairments_place(const mimosm_impairments *impairments, uint64_t input)
{
    const mimosm_impairments_config *c = &impairments->config;
    const uint64_t tick = (uint64_t)llround((double)(input + HALF) / (1 + c->clock_ppm * 1e-6)),
                   kept = (uint64_t)c->drop_period;
    if (!kept)
        return tick;
    const uint64_t cycle = kept + (uint64_t)c->drop_length;
    return tick / cycle * kept + (tick % cycle < kept ? tick % cycle : kept);
}

bool mimosm_impairments_set_frequency_offset(mimosm_impairments *impairments, double offset,
                                             mimosm_error *error)
{
    if (!mimosm_check_real(error, "frequency_offset (cycles per sample)", offset, -0.5, 0.5))
        return false;
    for (mimosm_front_end *end = impairments->ends;
         end < impairments->ends + impairments->line.antennas; end++) {
        end->start += next_tick(impairments) * (end->step - mimosm_phase_step(offset));
        end->step = mimosm_phase_step(offset);
    }
    return true;
}

void mimosm_impairments_reset(mimosm_impairments *impairments)
{
    for (size_t a = 0; a < impairments->line.antennas; a++) {
        impairments->ends[a].start = impairments->first_phases[a];
        impairments->ends[a].walk = 0;
    }
    impairments->produced = 0;
    mimosm_line_reset(&impairments->line, (size_t)impairments->most_skew + TAPS + 2);
}

void mimosm_impairments_reseed(mimosm_impairments *impairments, uint64_t seed)
{
    impairments->config.seed = seed;
    mimosm_impairments_reset(impairments);
}

void mimosm_impairments_destroy(mimosm_impairments *impairments)
{
    mimosm_object_destroy(impairments);
}
