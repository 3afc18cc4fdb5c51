/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Here the lanes run across pilots and modes. */
#include "base/lanes_io.h"
#include "estimation/tracker_lanes.h"

enum { MISFIT_FRAMES = 16 };
static const float largest = 1e30F;

/* Puts a frame's pilots into the store, at frame `place` of the span. */
static bool load_pilots(const mimosm_tracker *tracker, const mimosm_complex *const *rx,
                        size_t first, size_t place)
{
    const size_t n_pilots = tracker->task.grid->values.n_pilots;
    const vc *phasors = tracker->phasors;
    vf energy = vf_set(0);
    for (size_t r = 0; r < tracker->task.n_rx; r++) {
        mimosm_complex *to = tracker->store + r * tracker->store_step + place * n_pilots;
        for (size_t p = 0; p < n_pilots; p += LANES) {
            const vc y =
                vc_mul(vc_gather(rx[r] + first, tracker->pilot_elements + p), phasors[p / LANES]);
            energy = vc_add_norm(energy, y);
            vc_store(to + p, 1, LANES, y);
        }
    }
    const float total = vf_total(energy);
    return total > 0 && total < largest;
}

/* A tile's pilots, one row per receive antenna. */
typedef struct {
    const mimosm_complex *pilots;
    size_t step;
} window_view;

static window_view window_of(const mimosm_tracker *tracker, const mimosm_tile *tile, size_t buffer)
{
    const size_t n = tile->pattern->n_pilots, n_rx = tracker->task.n_rx;
    if (tile->sources[n - 1] - tile->sources[0] == n - 1)
        return (window_view){tracker->store + tile->sources[0], tracker->store_step};
    mimosm_complex *to = tracker->windows + buffer * n_rx * tracker->step;
    for (size_t r = 0; r < n_rx; r++)
        for (size_t i = 0; i < n; i++)
            to[r * tracker->step + i] = tracker->store[r * tracker->store_step + tile->sources[i]];
    return (window_view){to, tracker->step};
}

static mimosm_complex los_phasor(const mimosm_tracker *tracker, const mimosm_model *model,
                                 mimosm_place origin)
{
    const double symbol =
        (double)((tracker->frames - 1) * tracker->task.grid->symbols) + origin.symbol;
    const vc phasor = vc_phasor(vf_set((float)fmod(
        model->los_start + model->los_rate * symbol + model->los_slope * origin.bin, 1)));
    return __builtin_complex(phasor.re[0], phasor.im[0]);
}

/* The first `vectors` of z = T·Uᴴ(y − mean), as [n_rx][vector]. */
INLINE const vc *find_modes(const mimosm_tracker *tracker, size_t n_rx, const mimosm_model *model,
                            const mimosm_tile *tile, window_view window, size_t vectors)
{
    const mimosm_weights *weights = &model->weights[tile->pattern->number];
    vc *z = tracker->modes[0];
    multiply((product){weights->analysis, vectors, tile->pattern->n_pilots, window.pilots, n_rx,
                       window.step, z, vectors});
    if (model->mean) {
        const vc phasor = vc_set(los_phasor(tracker, model, tile->origin));
        const vc *mean = weights->mean_modes;
        for (size_t r = 0; r < n_rx; r++)
            for (size_t v = 0; v < vectors; v++)
                z[r * vectors + v] =
                    vc_sub_mul(z[r * vectors + v], mean[r * weights->padded / LANES + v],
                               vc_scale(phasor, vf_set(model->mean_gains[r])));
    }
    if (!model->rotated)
        return z;
    transform(model->forward, n_rx, vectors, vectors, 1, z, tracker->modes[1]);
    return tracker->modes[1];
}

INLINE vmask is_mode(size_t first, size_t count)
{
    return vf_less(vf_from_int((vi)vu_iota()), vf_set((float)(count - first)));
}

static void fill_gains(const mimosm_tracker *tracker, const mimosm_model *model, size_t n_pilots,
                       mimosm_weights *weights)
{
    const float noise = weights->gains_noise = model->noise;
    vf logs = vf_set(0);
    for (size_t r = 0; r < model->spectra; r++) {
        const float power = model->powers[r];
        for (size_t m = 0, i = r * weights->padded; m < n_pilots; m += LANES, i += LANES) {
            const vf value = vf_load(weights->values + m), expected = value * power + noise;
            const vf inverse = vf_keep(is_mode(m, n_pilots), 1 / expected);
            vf_store(weights->inverses + i, inverse);
            vf_store(weights->gains + i, inverse * power * vf_sqrt(value));
            vf_store(weights->spreads + i,
                     tracker->task.least_squares ? vf_set(noise) : inverse * noise * power);
            logs += vf_keep(is_mode(m, n_pilots), vf_log(expected));
        }
    }
    const size_t copies = model->rotated ? 1 : tracker->task.n_rx;
    weights->log_det =
        vf_total(logs) * (float)copies + (float)(tracker->shape.log_det * (double)n_pilots);
}

INLINE mimosm_weights *with_gains(const mimosm_tracker *tracker, const mimosm_model *model,
                                  const mimosm_pattern *pattern)
{
    mimosm_weights *weights = &model->weights[pattern->number];
    if (weights->gains_noise != model->noise)
        fill_gains(tracker, model, pattern->n_pilots, weights);
    return weights;
}

/* One step of Fisher scoring: the mean of |z|² − μλ, with the weights 1/(μλ + N)². For any N that
 * does not depend on this frame, it has no bias. */
static float weigh_noise(const mimosm_tracker *tracker, const mimosm_model *model, float noise)
{
    const float *powers = tracker->mode_powers;
    vc sums = vc_zero();
    for (size_t probe = 0; probe < tracker->cover->n_probes; probe++) {
        const mimosm_pattern *pattern = tracker->cover->probes[probe]->pattern;
        const float *values = model->weights[pattern->number].values;
        for (size_t r = 0; r < tracker->task.n_rx; r++) {
            for (size_t m = 0; m < pattern->n_pilots; m += LANES, powers += LANES) {
                const vf signal = vf_load(values + m) * model->powers[r];
                const vf share = vf_keep(is_mode(m, pattern->n_pilots), noise / (signal + noise));
                sums =
                    vc_add_scaled(sums, (vc){vf_load(powers) - signal, vf_set(1)}, share * share);
            }
        }
    }
    const mimosm_complex total = vc_total(sums);
    return __real__ total / __imag__ total;
}

/* While few frames have been averaged, the weights must come from this frame, by iteration. */
static void estimate_noise(const mimosm_tracker *tracker, mimosm_model *model)
{
    const float step = 1 / (float)tracker->averaged, kept = (1 - step) * model->noise;
    const bool fresh = tracker->averaged == 1;
    float noise = fresh ? (float)tracker->task.grid->pilot_power : model->noise;
    for (int left = fresh ? 16 : tracker->averaged < 4 ? 4 : 1; left > 0; left--) {
        const float next = kept + step * weigh_noise(tracker, model, noise);
        noise = fminf(fmaxf(next, fmaxf(noise / 8, tracker->floor)), largest);
    }
    model->noise = noise;
}

/* Returns the cost of the probes' pilots under one model. */
INLINE float judge(const mimosm_tracker *tracker, size_t n_rx, mimosm_model *model,
                   const window_view *windows)
{
    const mimosm_cover *cover = tracker->cover;
    float *powers = tracker->mode_powers;
    for (size_t probe = 0; probe < cover->n_probes; probe++) {
        const mimosm_tile *tile = cover->probes[probe];
        const size_t vectors = (tile->pattern->n_pilots + LANES - 1) / LANES;
        const vc *z = find_modes(tracker, n_rx, model, tile, windows[probe], vectors);
        for (size_t i = 0; i < n_rx * vectors; i++, powers += LANES)
            vf_store(powers, vc_norm(z[i]));
    }
    if (tracker->estimating)
        estimate_noise(tracker, model);

    vf energy = vf_set(0);
    float log_det = 0;
    size_t modes = 0;
    powers = tracker->mode_powers;
    for (size_t probe = 0; probe < cover->n_probes; probe++) {
        const mimosm_pattern *pattern = cover->probes[probe]->pattern;
        const mimosm_weights *weights = with_gains(tracker, model, pattern);
        for (size_t r = 0; r < n_rx; r++) {
            const float *inverses = weights->inverses + (model->rotated ? r : 0) * weights->padded;
            for (size_t m = 0; m < weights->padded; m += LANES, powers += LANES)
                energy += vf_load(powers) * vf_load(inverses + m);
        }
        log_det += weights->log_det;
        modes += n_rx * pattern->n_pilots;
    }
    const float total = vf_total(energy), limited = total < largest ? total : largest;
    model->misfit = limited / (float)modes;
    return limited + log_det;
}

static void choose_model(mimosm_tracker *tracker)
{
    window_view windows[MIMOSM_MAX_PROBES];
    for (size_t probe = 0; probe < tracker->cover->n_probes; probe++)
        windows[probe] = window_of(tracker, tracker->cover->probes[probe], probe);
    tracker->averaged += tracker->estimating && tracker->averaged < tracker->noise_frames;

    const mimosm_models *models = &tracker->models;
    const double kept = 1 - 1.0 / tracker->model_frames;
    double least = INFINITY;
    size_t best = 0;
    for (size_t i = 0; i < models->count; i++) {
        mimosm_model *model = &models->list[i];
        models->costs[i] = tracker->task.n_rx == 2
                               ? judge(tracker, 2, model, windows)
                               : judge(tracker, tracker->task.n_rx, model, windows);
        model->running_cost = kept * model->running_cost + models->costs[i];
        best = model->running_cost < least ? i : best;
        least = model->running_cost < least ? model->running_cost : least;
    }
    mimosm_tracker_state *state = &tracker->state;
    tracker->model = &models->list[best];
    models->counts[best]++;
    state->model = best;
    state->noise_var = tracker->model->noise * tracker->noise_unit;
    state->misfit += (tracker->model->misfit - state->misfit) /
                     (double)(state->frames < MISFIT_FRAMES ? state->frames : MISFIT_FRAMES);
}

/* Moves the store on to this frame. Returns its cover, or NULL if its pilots are unusable. */
INLINE const mimosm_cover *take_pilots(mimosm_tracker *tracker, const mimosm_complex *const *rx,
                                       size_t first, size_t ahead)
{
    const mimosm_pilot_grid_values *grid = &tracker->task.grid->values;
    const mimosm_reach most = tracker->tiling.reach;
    for (size_t r = 0; most.past && r < tracker->task.n_rx; r++) {
        mimosm_complex *row = tracker->store + r * tracker->store_step;
        memmove(row, row + grid->n_pilots, most.past * grid->n_pilots * sizeof *row);
    }
    mimosm_reach reach = {tracker->past, 0};
    const bool usable = load_pilots(tracker, rx, first, most.past);
    tracker->past = usable ? tracker->past + (tracker->past < most.past) : 0;
    if (!usable)
        return NULL;
    while (reach.future < most.future && reach.future < ahead &&
           load_pilots(tracker, rx, first + (reach.future + 1) * grid->size,
                       most.past + reach.future + 1))
        reach.future++;
    return mimosm_cover_for(&tracker->tiling, reach);
}

/* Modes with at most these shares of the pilots' power count as empty. The second is for a pattern
 * that has none under the first. */
static const float empty_shares[] = {1e-3F, 0.1F};

/* Adds the energy of a tile's empty modes to the `rows` antennas from `row` on. Returns their
 * number. */
static size_t add_quiet(const mimosm_tracker *tracker, const mimosm_model *model,
                        const mimosm_tile *tile, size_t row, size_t rows, double *quiet)
{
    const mimosm_weights *weights = &model->weights[tile->pattern->number];
    const size_t n = tile->pattern->n_pilots, vectors = (n + LANES - 1) / LANES;
    const float power = (float)tracker->task.grid->pilot_power;
    const float limit = power * empty_shares[weights->values[n - 1] > power * empty_shares[0]];
    size_t count = 0;
    while (count < n && weights->values[n - 1 - count] <= limit)
        count++;
    const window_view window = window_of(tracker, tile, 0);
    vc *z = tracker->modes[0];
    multiply((product){weights->analysis, vectors, n, window.pilots + row * window.step, rows,
                       window.step, z, vectors});
    for (size_t r = 0; r < rows; r++) {
        vf sum = vf_set(0);
        for (size_t v = 0; v < vectors; v++)
            sum += vf_keep(is_mode(v * LANES, n) &
                               ~vf_less(vf_set(limit), vf_load(weights->values + v * LANES)),
                           vc_norm(z[r * vectors + v]));
        quiet[row + r] += vf_total(sum);
    }
    return count;
}

/* Of several models, the one that leaves the least in its empty modes has leaked least signal. */
static void find_quiet(const mimosm_tracker *tracker, const mimosm_cover *cover,
                       mimosm_pilot_powers *powers)
{
    const mimosm_models *models = &tracker->models;
    const size_t n_rx = tracker->task.n_rx, rows = models->split ? 1 : n_rx;
    double least = INFINITY;
    for (size_t i = 0; i < models->count; i++) {
        const size_t row = models->split ? i : 0;
        double quiet[MIMOSM_MAX_ANTENNAS] = {0}, count = 0, total = 0;
        for (size_t probe = 0; probe < cover->n_probes; probe++)
            count += (double)add_quiet(tracker, &models->list[i], cover->probes[probe], row, rows,
                                       quiet);
        for (size_t r = row; count > 0 && r < row + rows; r++)
            total += quiet[r] /= count;
        if (!models->split && (count == 0 || total >= least))
            continue;
        least = total;
        powers->modes = models->split && i ? fmin(powers->modes, count) : count;
        memcpy(powers->quiet + row, quiet + row, rows * sizeof *quiet);
    }
}

void KERNEL(mimosm_measure_quiet)(mimosm_tracker *tracker, const mimosm_complex *const *rx,
                                  size_t ahead, mimosm_pilot_powers *powers)
{
    mimosm_complex *store = tracker->store;
    const size_t past = tracker->past;
    tracker->store = memcpy(tracker->spare_store, store,
                            tracker->task.n_rx * tracker->store_step * sizeof *store);
    const mimosm_cover *cover = take_pilots(tracker, rx, 0, ahead);
    if (cover)
        find_quiet(tracker, cover, powers);
    tracker->store = store;
    tracker->past = past;
}

bool KERNEL(mimosm_track_frame)(mimosm_tracker *tracker, const mimosm_complex *const *rx,
                                size_t first, size_t ahead)
{
    tracker->frames++;
    const mimosm_cover *cover = take_pilots(tracker, rx, first, ahead);
    if (!cover)
        return false;
    tracker->cover = cover;
    tracker->state.frames++;
    if (tracker->models.split)
        tracker->models.counts[0]++;
    else if (!tracker->task.least_squares)
        choose_model(tracker);
    return true;
}

/* Here the lanes run across groups. */
static void fill_errors(const mimosm_tracker *tracker, size_t groups, mimosm_weights *weights)
{
    const mimosm_model_task *task = &tracker->task;
    const mimosm_model *model = tracker->model;
    const size_t rank = weights->rank, entries = tracker->tiling.slots * task->grid->n_tx;
    vc *error = weights->errors;
    for (size_t batch = 0; batch * LANES < groups; batch++) {
        const vc *rows = (const vc *)weights->synthesis + batch * entries * rank;
        const vc *residual = (const vc *)weights->residual + batch * task->n_pairs;
        for (size_t r = 0; r < model->spectra; r++) {
            const float *spreads = weights->spreads + r * weights->padded;
            for (size_t pair = 0; pair < task->n_pairs; pair++) {
                const vc *a = rows + task->pairs[pair][0] * rank;
                const vc *b = rows + task->pairs[pair][1] * rank;
                vc sum = vc_scale(residual[pair], vf_set(model->powers[r]));
                for (size_t m = 0; a == b && m < rank; m++)
                    sum.re += (a[m].re * a[m].re + a[m].im * a[m].im) * spreads[m];
                for (size_t m = 0; a != b && m < rank; m++)
                    sum = vc_add_scaled(sum, vc_mul(a[m], vc_conj(b[m])), vf_set(spreads[m]));
                *error++ = sum;
            }
        }
    }
    weights->errors_noise = model->noise;
}

/* For `n_rx` receive antennas from `row` on. */
INLINE const mimosm_weights *track_rows(mimosm_tracker *tracker, const mimosm_tile *tile,
                                        size_t row, size_t n_rx)
{
    const mimosm_model *model = tracker->model;
    mimosm_weights *weights = with_gains(tracker, model, tile->pattern);
    if (weights->errors_noise != model->noise)
        fill_errors(tracker, tile->pattern->groups, weights);
    window_view window = window_of(tracker, tile, MIMOSM_MAX_PROBES);
    window.pilots += row * window.step;
    if (tracker->task.least_squares) {
        for (size_t r = 0; r < n_rx; r++)
            memcpy(tracker->coefficients + r * tracker->step, window.pilots + r * window.step,
                   weights->rank * sizeof(mimosm_complex));
        return weights;
    }
    const size_t vectors = (weights->rank + LANES - 1) / LANES;
    const vc *z = find_modes(tracker, n_rx, model, tile, window, vectors);
    for (size_t r = 0; r < n_rx; r++) {
        const float *gains = weights->gains + (model->rotated ? r : 0) * weights->padded;
        for (size_t m = 0; m < weights->rank; m += LANES)
            vc_store(tracker->coefficients + r * tracker->step + m, 1, LANES,
                     vc_scale(*z++, vf_load(gains + m)));
    }
    if (model->mean)
        tracker->los_phasor = los_phasor(tracker, model, tile->origin);
    return weights;
}

const mimosm_weights *KERNEL(mimosm_track_tile)(mimosm_tracker *tracker, const mimosm_tile *tile)
{
    return track_rows(tracker, tile, 0, tracker->task.n_rx);
}

const mimosm_weights *KERNEL(mimosm_track_antenna)(mimosm_tracker *tracker, const mimosm_tile *tile,
                                                   size_t row)
{
    tracker->model = &tracker->models.list[row];
    return track_rows(tracker, tile, row, 1);
}
