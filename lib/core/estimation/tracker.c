/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/tracker_private.h"

#include "base/check.h"
#include "base/tables.h"
#include "channel/channel_stats_private.h"

#include <math.h>
#include <string.h>

enum { MOST_FRAMES = 1000000 };
static const size_t table_budget = (size_t)1 << 31;

/* `n_rx` is 0 if the first model may set it. */
static bool check_models(const mimosm_pilot_grid *grid, const mimosm_channel_stats *const *models,
                         size_t count, int n_rx, mimosm_error *error)
{
    if (!mimosm_check_int(error, "the number of models in stats", (int64_t)count, 1,
                          MIMOSM_MAX_MODELS) ||
        !mimosm_check_given(error, "stats", models))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (!mimosm_check_grid_stats(error, grid, models[i]))
            return false;
        const int own = mimosm_channel_stats_get(models[i])->n_rx;
        if (n_rx && own != n_rx)
            return mimosm_fail(error,
                               "model %zu of stats has %d receive antennas (n_rx), but the "
                               "receiver has %d",
                               i, own, n_rx);
        n_rx = own;
    }
    return true;
}

bool mimosm_tracker_check(const mimosm_tracker_config *config, mimosm_error *error)
{
    return mimosm_check_given(error, "config", config) &&
           check_models(config->grid, config->models, config->n_models, 0, error) &&
           mimosm_check_int(error, "noise_frames", config->noise_frames, 1, MOST_FRAMES) &&
           mimosm_check_int(error, "model_frames", config->model_frames, 1, MOST_FRAMES);
}

/* Noise shows only in modes of the pilots that the channel leaves nearly empty. */
static bool check_noise_shows(const mimosm_tracker *tracker, const mimosm_models *models,
                              const mimosm_rotation *rotations, mimosm_error *error)
{
    const mimosm_cover *cover = mimosm_cover_for(&tracker->tiling, tracker->tiling.reach);
    for (size_t i = 0; i < models->count; i++) {
        double least = INFINITY;
        for (size_t probe = 0; probe < cover->n_probes; probe++) {
            const mimosm_pattern *pattern = cover->probes[probe]->pattern;
            least =
                fmin(least, models->list[i].weights[pattern->number].values[pattern->n_pilots - 1]);
        }
        if (least * rotations[i].powers[0] > 0.1 * tracker->task.grid->pilot_power)
            return mimosm_fail(error,
                               "noise_var cannot be estimated: model %zu of stats fills all "
                               "pilots of grid, and leaves none to show the noise. Add pilots, as "
                               "by repeats or span, or give noise_var",
                               i);
    }
    return true;
}

static bool refuse_split(mimosm_error *error)
{
    return mimosm_fail(
        error,
        "the receive antennas of stats differ in their link_dopplers, or in the ratios of their "
        "link_powers. Only lmmse_estimator takes that, with one model and a number as noise_var");
}

/* What each model of the list is for. */
static mimosm_model_task task_of(const mimosm_tracker *tracker, const mimosm_models *models)
{
    mimosm_model_task task = tracker->task;
    task.n_rx = models->split ? 1 : task.n_rx;
    return task;
}

/* For a model whose antennas are those from `row` on. It includes the levels in force. */
static bool find_rotation(const mimosm_levels *levels, size_t row, const mimosm_model *model,
                          const mimosm_noise_shape *shape, mimosm_rotation *rotation,
                          mimosm_pool *pool, mimosm_error *error)
{
    if (!levels->adapted)
        return mimosm_rotation_init(rotation, pool, shape, model->rx_corr, error);
    const size_t n = shape->n_rx;
    double complex *scaled = mimosm_pool_copy(pool, model->rx_corr, n * n, sizeof *scaled);
    if (!mimosm_pool_ok(pool, error))
        return false;
    for (size_t i = 0; i < n * n; i++)
        scaled[i] *= mimosm_levels_amplitude(levels, row + i / n) *
                     mimosm_levels_amplitude(levels, row + i % n);
    if (!mimosm_rotation_init(rotation, pool, shape, scaled, error))
        return false;
    rotation->identity = false;
    for (size_t i = 0; i < n * n; i++) {
        rotation->forward[i] /= sqrt(levels->units[row + i % n]);
        rotation->back[i] *= sqrt(levels->units[row + i / n]);
    }
    return true;
}

/* Changes nothing unless it succeeds. */
static bool rotate_models(const mimosm_tracker *tracker, const mimosm_models *models,
                          const mimosm_noise_shape *shape, bool estimating, mimosm_error *error)
{
    if (models->split && (estimating || !shape->white))
        return refuse_split(error);
    const mimosm_model_task task = task_of(tracker, models);
    mimosm_noise_shape own = *shape;
    own.n_rx = task.n_rx;
    mimosm_pool scratch = {0};
    mimosm_rotation *rotations = mimosm_pool_alloc(&scratch, models->count, sizeof *rotations);
    bool found = mimosm_pool_ok(&scratch, error);
    for (size_t i = 0; found && i < models->count; i++)
        found = find_rotation(&tracker->levels, models->split ? i : 0, &models->list[i], &own,
                              &rotations[i], &scratch, error);
    found = found && (!estimating || check_noise_shows(tracker, models, rotations, error));
    for (size_t i = 0; found && i < models->count; i++) {
        for (size_t r = 0; r < task.n_rx; r++)
            models->list[i].mean_gains[r] =
                (float)sqrt(tracker->levels.gains[models->split ? i : r]);
        mimosm_model_rotate(&models->list[i], &task, &rotations[i]);
    }
    mimosm_pool_free(&scratch);
    return found;
}

static void restart_noise(mimosm_tracker *tracker)
{
    mimosm_levels *levels = &tracker->levels;
    double unit = 0, given = 0;
    for (size_t r = 0; r < tracker->task.n_rx; r++) {
        const double share = tracker->shape.white ? 1 : tracker->shape.variances[r];
        unit += share * levels->units[r];
        given += share;
    }
    tracker->noise_unit = (float)(unit / given);
    levels->noise = tracker->estimating ? NULL : tracker->shape.variances;
    const float level = fmaxf(
        (float)(tracker->shape.level / (tracker->estimating ? 1 : levels->common)), tracker->floor);
    for (size_t i = 0; i < tracker->models.count; i++)
        tracker->models.list[i].noise = level;
    tracker->state.noise_var = tracker->estimating ? NAN : level * tracker->noise_unit;
    tracker->averaged = 0;
}

bool mimosm_tracker_set_noise(mimosm_tracker *tracker, const mimosm_noise *noise,
                              mimosm_error *error)
{
    mimosm_pool pool = {0};
    mimosm_noise_shape shape;
    bool valid = mimosm_noise_shape_init(&shape, &pool, noise, tracker->task.n_rx, error);
    const bool estimating = valid && noise->kind == MIMOSM_NOISE_UNKNOWN;
    if (valid && tracker->task.least_squares && noise->kind != MIMOSM_NOISE_WHITE)
        valid = mimosm_fail(error, "noise_var must be a number for least squares");
    if (valid && (estimating || !shape.white || !tracker->shape.white))
        valid = rotate_models(tracker, &tracker->models, &shape, estimating, error);
    mimosm_pool_free(valid ? &tracker->shape_pool : &pool);
    if (!valid)
        return false;
    const bool goes_on = estimating && tracker->estimating;
    tracker->shape_pool = pool;
    tracker->shape = shape;
    tracker->estimating = estimating;
    if (!goes_on)
        restart_noise(tracker);
    return true;
}

static bool build_models(const mimosm_tracker *tracker, mimosm_models *models,
                         const mimosm_channel_stats *const *stats, mimosm_error *error)
{
    models->list = mimosm_pool_alloc(&models->pool, models->count, sizeof *models->list);
    models->costs = mimosm_pool_alloc(&models->pool, models->count, sizeof *models->costs);
    models->counts = mimosm_pool_alloc(&models->pool, models->count, sizeof *models->counts);
    bool built = mimosm_pool_ok(&models->pool, error);
    size_t budget = table_budget;
    const mimosm_model_task task = task_of(tracker, models);
    for (size_t i = 0; built && i < models->count; i++)
        built = mimosm_model_init(&models->list[i], &models->pool, &task,
                                  stats ? stats[models->split ? 0 : i] : NULL,
                                  models->split ? i : 0, &budget, error);
    return built && rotate_models(tracker, models, &tracker->shape, tracker->estimating, error);
}

static bool replace_models(mimosm_tracker *tracker, const mimosm_channel_stats *const *stats,
                           size_t count, mimosm_error *error)
{
    mimosm_models models = {0};
    for (size_t i = 0; stats && i < count; i++)
        models.split |= !stats[i]->separable;
    if (models.split && (count > 1 || !tracker->splits))
        return refuse_split(error);
    models.count = models.split ? tracker->task.n_rx : count;
    if (!build_models(tracker, &models, stats, error)) {
        mimosm_pool_free(&models.pool);
        return false;
    }
    /* The line of sight goes on from the phase that it has reached. */
    const double symbols = (double)(tracker->frames * tracker->task.grid->symbols);
    for (size_t i = 0; tracker->models.count && i < models.count; i++) {
        const mimosm_model *old = &tracker->models.list[i < tracker->models.count ? i : 0];
        models.list[i].los_start =
            fmod(old->los_start + (old->los_rate - models.list[i].los_rate) * symbols, 1);
        models.list[i].noise = old->noise;
    }
    mimosm_pool_free(&tracker->models.pool);
    tracker->models = models;
    tracker->model = models.list;
    tracker->state.model = 0;
    tracker->state.n_models = count;
    tracker->state.costs = models.costs;
    tracker->state.counts = models.counts;
    if (stats)
        mimosm_levels_expect(&tracker->levels, tracker->task.grid, stats, count);
    return true;
}

bool mimosm_tracker_set_models(mimosm_tracker *tracker, const mimosm_channel_stats *const *models,
                               size_t n_models, mimosm_error *error)
{
    if (tracker->task.least_squares)
        return mimosm_fail(error, "least squares takes no stats");
    return check_models(tracker->task.grid, models, n_models, (int)tracker->task.n_rx, error) &&
           replace_models(tracker, models, n_models, error);
}

static bool allocate(mimosm_tracker *tracker, mimosm_error *error)
{
    const mimosm_pilot_grid *grid = tracker->task.grid;
    const size_t n_pilots = grid->values.n_pilots, padded = mimosm_padded(n_pilots);
    const size_t n_rx = tracker->task.n_rx, lanes = tracker->task.lanes;
    mimosm_pool *pool = &tracker->pool;
    tracker->step = mimosm_padded(tracker->tiling.most_pilots);
    tracker->store_step = n_pilots * (size_t)(grid->values.config.span - 1) + padded;
    const size_t window = n_rx * tracker->step;
    tracker->pilot_elements = mimosm_pool_alloc(pool, padded, sizeof(uint32_t));
    tracker->phasors = mimosm_table_alloc(pool, padded / lanes, lanes);
    tracker->store = mimosm_pool_alloc(pool, n_rx * tracker->store_step, sizeof(mimosm_complex));
    tracker->spare_store =
        mimosm_pool_alloc(pool, n_rx * tracker->store_step, sizeof(mimosm_complex));
    tracker->windows =
        mimosm_pool_alloc(pool, (MIMOSM_MAX_PROBES + 1) * window, sizeof(mimosm_complex));
    tracker->coefficients = mimosm_pool_alloc(pool, window, sizeof(mimosm_complex));
    tracker->modes[0] = mimosm_pool_alloc(pool, window, sizeof(mimosm_complex));
    tracker->modes[1] = mimosm_pool_alloc(pool, window, sizeof(mimosm_complex));
    tracker->mode_powers = mimosm_pool_alloc(pool, MIMOSM_MAX_PROBES * window, sizeof(float));
    if (!mimosm_pool_ok(pool, error))
        return false;
    for (size_t p = 0; p < padded; p++)
        tracker->pilot_elements[p] = grid->values.pilot_elements[p < n_pilots ? p : 0];
    for (size_t p = 0; p < n_pilots; p++)
        mimosm_table_put(tracker->phasors, lanes, p, 1, 0,
                         conj(mimosm_pilot_phase(grid, tracker->pilot_elements[p])));
    return true;
}

bool mimosm_tracker_init(mimosm_tracker *tracker, const mimosm_tracker_config *config,
                         const mimosm_least_squares_config *least_squares,
                         const mimosm_targets *targets, mimosm_isa_id isa, mimosm_error *error)
{
    const mimosm_pilot_grid *grid = config->grid;
    const int n_rx =
        least_squares ? least_squares->n_rx : mimosm_channel_stats_get(config->models[0])->n_rx;
    *tracker = (mimosm_tracker){
        .task = {grid, &tracker->tiling, (size_t)n_rx, mimosm_isa_lanes(isa), targets->pairs,
                 targets->n_pairs, targets->without_residual, least_squares != NULL,
                 least_squares ? least_squares->interpolation : MIMOSM_INTERPOLATE_LINEAR},
        .measure_quiet = PICK_KERNEL(mimosm_measure_quiet, isa),
        .splits = targets->by_antenna,
        .estimating = config->noise.kind == MIMOSM_NOISE_UNKNOWN,
        .floor = least_squares ? 0 : (float)mimosm_noise_floor(grid->pilot_power),
        .noise_frames = config->noise_frames,
        .model_frames = config->model_frames};
    mimosm_levels_reset(&tracker->levels);
    const mimosm_tiling_config tiling = {grid,           targets->elements, targets->groups,
                                         targets->slots, config->window,    config->n_models > 1};
    if (!mimosm_noise_shape_init(&tracker->shape, &tracker->shape_pool, &config->noise,
                                 (size_t)n_rx, error) ||
        !mimosm_tiling_init(&tracker->tiling, &tracker->pool, &tiling, error) ||
        !allocate(tracker, error) ||
        !replace_models(tracker, config->models, least_squares ? 1 : config->n_models, error))
        return false;
    mimosm_tracker_reset(tracker);
    return true;
}

void mimosm_tracker_free(mimosm_tracker *tracker)
{
    mimosm_pool_free(&tracker->models.pool);
    mimosm_pool_free(&tracker->shape_pool);
    mimosm_pool_free(&tracker->pool);
}

const mimosm_tracker_state *mimosm_tracker_get(const mimosm_tracker *tracker)
{
    return &tracker->state;
}

size_t mimosm_tracker_lookahead(const mimosm_tracker *tracker)
{
    return tracker->tiling.reach.future;
}

void mimosm_tracker_report(const mimosm_tracker *tracker, const mimosm_frame_reports *reports,
                           size_t frame)
{
    if (reports && reports->model)
        reports->model[frame] = (float)tracker->state.model;
    if (reports && reports->noise_var)
        reports->noise_var[frame] = (float)tracker->state.noise_var;
}

/* Returns false, with the models as they were, if memory runs out. */
static bool apply_levels(mimosm_tracker *tracker)
{
    if (!rotate_models(tracker, &tracker->models, &tracker->shape, false, NULL))
        return false;
    tracker->state.gains = mimosm_levels_odd_gains(&tracker->levels);
    restart_noise(tracker);
    return true;
}

size_t mimosm_tracker_survey(mimosm_tracker *tracker, const mimosm_complex *const *rx, size_t ahead)
{
    mimosm_levels *levels = &tracker->levels;
    mimosm_pilot_powers powers;
    if (tracker->task.least_squares)
        return SIZE_MAX;
    if (tracker->frames >= levels->due &&
        mimosm_levels_measure(levels, tracker->frames, rx, 0, &powers)) {
        if (mimosm_levels_need_modes(levels, &powers))
            tracker->measure_quiet(tracker, rx, ahead, &powers);
        const mimosm_levels before = *levels;
        if (mimosm_levels_update(levels, tracker->frames, &powers) && !apply_levels(tracker))
            *levels = before;
    }
    return (size_t)(levels->due - tracker->frames);
}

void mimosm_tracker_interrupt(mimosm_tracker *tracker) { tracker->past = 0; }

void mimosm_tracker_reset(mimosm_tracker *tracker)
{
    const mimosm_models *models = &tracker->models;
    for (size_t i = 0; i < models->count; i++) {
        models->list[i].running_cost = models->list[i].los_start = models->costs[i] = 0;
        models->counts[i] = 0;
    }
    tracker->past = tracker->frames = tracker->state.frames = tracker->state.model = 0;
    tracker->state.misfit = 0;
    tracker->model = models->list;
    const mimosm_levels before = tracker->levels;
    mimosm_levels_reset(&tracker->levels);
    if (before.adapted && !apply_levels(tracker)) {
        tracker->levels = before;
        tracker->levels.due = 0;
    }
    restart_noise(tracker);
}
