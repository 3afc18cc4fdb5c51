/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/tiling.h"

#include "base/check.h"
#include "base/linalg.h"
#include "base/tables.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Up to this many pilots, one window takes them all. Half as many where tables multiply. */
enum { WHOLE_FRAME_PILOTS = 256, DEFAULT_QUOTA = 32, MAX_SOURCES = 1 << 24 };

/* A group's cell, and that of its last element if that lies far off, as at the band's edge. */
typedef struct {
    uint32_t cell, far_cell, group;
} member;

typedef struct {
    mimosm_tiling *tiling;
    const mimosm_tiling_config *config;
    mimosm_pool *pool, scratch;
    mimosm_window window;
    size_t height, width, cells_across; /* of a cell, and of the frame */
    member *members;                    /* sorted by cell */
    size_t *starts;                     /* of each tile's members */
    mimosm_pattern draft;
    bool *probed; /* by source */
} builder;

double complex mimosm_pilot_phase(const mimosm_pilot_grid *grid, size_t element)
{
    const double complex *value = mimosm_pilot_at(grid, element);
    while (*value == 0)
        value++;
    return *value / cabs(*value);
}

static bool check_identifiable(const mimosm_pilot_grid *grid, mimosm_pool *scratch,
                               mimosm_error *error)
{
    const size_t n_tx = grid->n_tx;
    if (!grid->values.n_pilots)
        return mimosm_fail(error, "grid has no pilots, so it cannot identify the channel");
    double complex *gram = mimosm_pool_alloc(scratch, n_tx * n_tx, sizeof *gram);
    if (!mimosm_pool_ok(scratch, error))
        return false;
    for (size_t p = 0; p < grid->values.n_pilots; p++) {
        const double complex *x = mimosm_pilot_at(grid, grid->values.pilot_elements[p]);
        for (size_t a = 0; a < n_tx; a++)
            for (size_t b = 0; x[a] != 0 && b < n_tx; b++)
                gram[a * n_tx + b] += x[a] * conj(x[b]);
    }
    for (size_t a = 0; a < n_tx; a++)
        if (gram[a * n_tx + a] == 0)
            return mimosm_fail(
                error, "grid cannot identify the channel: transmit antenna %zu sends no pilot", a);
    double values[MIMOSM_MAX_ANTENNAS];
    if (!mimosm_hermitian_eigen(n_tx, gram, values, false, error))
        return false;
    size_t rank = 0;
    for (size_t a = 0; a < n_tx; a++)
        rank += values[a] > 1e-9 * values[n_tx - 1];
    return rank == n_tx ||
           mimosm_fail(error,
                       "grid cannot identify the channel: its pilots have rank %zu, so they do not "
                       "tell its %zu transmit antennas apart",
                       rank, n_tx);
}

static double quota_of(const mimosm_tiling_config *config)
{
    const mimosm_pilot_grid *grid = config->grid;
    const size_t span = (size_t)grid->values.config.span;
    if (config->window)
        return config->window;
    const size_t copies = config->several_models || span > 1 ? 2 : 1;
    if (grid->values.n_pilots * span * copies <= WHOLE_FRAME_PILOTS)
        return INFINITY;
    return fmin(DEFAULT_QUOTA, (double)WHOLE_FRAME_PILOTS / (double)grid->n_tx);
}

/* A cell is the middle of a window, so that its targets have pilots on all sides. */
static void size_cells(builder *b)
{
    const double symbols = (double)b->config->grid->symbols;
    const double subcarriers = (double)b->config->grid->n_subcarriers;
    mimosm_window_add(&b->window, (mimosm_centre){(symbols - 1) / 2, (subcarriers - 1) / 2},
                      b->tiling->reach);
    b->height = (size_t)fmax(1, fmin(round(b->window.extent.symbol / 3), symbols));
    b->width = (size_t)fmax(1, fmin(round(b->window.extent.subcarrier / 4), subcarriers));
    b->cells_across = mimosm_vectors(b->config->grid->n_subcarriers, b->width);
}

static mimosm_centre centre_of(const builder *b, size_t cell)
{
    const mimosm_pilot_grid *grid = b->config->grid;
    const size_t t = cell / b->cells_across * b->height, k = cell % b->cells_across * b->width;
    return (mimosm_centre){
        ((double)t + fmin((double)(t + b->height), (double)grid->symbols) - 1) / 2,
        ((double)k + fmin((double)(k + b->width), (double)grid->n_subcarriers) - 1) / 2};
}

static member member_of(const builder *b, size_t group)
{
    const size_t width = b->config->grid->n_subcarriers, slots = b->config->slots;
    long rows[2], columns[2];
    for (size_t end = 0; end < 2; end++) {
        const size_t element = b->config->elements[group * slots + end * (slots - 1)];
        rows[end] = (long)(element / width / b->height);
        columns[end] = (long)(element % width / b->width);
    }
    const size_t far = labs(rows[1] - rows[0]) > 1 || labs(columns[1] - columns[0]) > 1;
    return (member){(uint32_t)(rows[0] * b->cells_across + columns[0]),
                    (uint32_t)(rows[far] * b->cells_across + columns[far]), (uint32_t)group};
}

static int compare_members(const void *left, const void *right)
{
    const member *a = left, *b = right;
    if (a->cell != b->cell)
        return a->cell < b->cell ? -1 : 1;
    if (a->far_cell != b->far_cell)
        return a->far_cell < b->far_cell ? -1 : 1;
    return (a->group > b->group) - (a->group < b->group);
}

static bool sort_members(builder *b, mimosm_error *error)
{
    const size_t groups = b->config->groups;
    mimosm_tiling *tiling = b->tiling;
    member *members = b->members = mimosm_pool_alloc(&b->scratch, groups, sizeof *members);
    b->starts = mimosm_pool_alloc(&b->scratch, groups + 1, sizeof *b->starts);
    b->draft.pilot_places = mimosm_pool_alloc(
        &b->scratch, MIMOSM_MAX_WINDOW + groups * b->config->slots, sizeof(mimosm_place));
    b->draft.pilots = mimosm_pool_alloc(&b->scratch, MIMOSM_MAX_WINDOW * b->config->grid->n_tx,
                                        sizeof *b->draft.pilots);
    if (!mimosm_pool_ok(&b->scratch, error))
        return false;
    for (size_t group = 0; group < groups; group++)
        members[group] = member_of(b, group);
    qsort(members, groups, sizeof *members, compare_members);
    for (size_t i = 1; i <= groups; i++)
        if (i == groups || members[i].cell != members[i - 1].cell ||
            members[i].far_cell != members[i - 1].far_cell)
            b->starts[++tiling->n_tiles] = i;
    return true;
}

static mimosm_place place_of(const mimosm_pilot_grid *grid, size_t element, mimosm_place origin)
{
    return (mimosm_place){(int32_t)(element / grid->n_subcarriers) - origin.symbol,
                          grid->values.config.subcarriers[element % grid->n_subcarriers] -
                              origin.bin};
}

/* Describes the current window and a tile's targets. Returns their origin. */
static mimosm_place fill_draft(builder *b, const member *members, size_t groups)
{
    const mimosm_pilot_grid *grid = b->config->grid;
    const size_t slots = b->config->slots, n_pilots = grid->values.n_pilots;
    mimosm_pattern *draft = &b->draft;
    draft->n_pilots = b->window.count;
    draft->groups = groups;
    draft->target_places = draft->pilot_places + draft->n_pilots;
    mimosm_place origin = {0, 0};
    for (size_t n = 0; n < draft->n_pilots; n++) {
        const size_t element = grid->values.pilot_elements[b->window.sources[n] % n_pilots];
        mimosm_place place = place_of(grid, element, origin);
        place.symbol +=
            ((int32_t)(b->window.sources[n] / n_pilots) - (int32_t)b->tiling->reach.past) *
            (int32_t)grid->symbols;
        origin = n ? origin : place;
        draft->pilot_places[n] = n ? place : (mimosm_place){0, 0};
        const double complex phasor = conj(mimosm_pilot_phase(grid, element));
        for (size_t a = 0; a < grid->n_tx; a++)
            draft->pilots[n * grid->n_tx + a] = mimosm_pilot_at(grid, element)[a] * phasor;
    }
    for (size_t i = 0; i < groups * slots; i++)
        draft->target_places[i] = place_of(
            grid, b->config->elements[members[i / slots].group * slots + i % slots], origin);
    draft->hash = draft->n_pilots;
    for (size_t i = 0; i < draft->n_pilots + groups * slots; i++)
        draft->hash = (draft->hash * 1000003 + (uint32_t)draft->pilot_places[i].symbol) * 1000003 +
                      (uint32_t)draft->pilot_places[i].bin;
    return origin;
}

/* Pilots that differ by float rounding count as equal. */
static bool same_pattern(const mimosm_pattern *a, const mimosm_pattern *b, size_t slots,
                         size_t n_tx)
{
    if (a->hash != b->hash || a->n_pilots != b->n_pilots || a->groups != b->groups)
        return false;
    for (size_t i = 0; i < a->n_pilots * n_tx; i++)
        if (cabs(a->pilots[i] - b->pilots[i]) > 3e-7 * cabs(a->pilots[i]))
            return false;
    return memcmp(a->pilot_places, b->pilot_places,
                  (a->n_pilots + a->groups * slots) * sizeof(mimosm_place)) == 0;
}

static mimosm_pattern *keep_draft(builder *b)
{
    mimosm_tiling *tiling = b->tiling;
    const mimosm_pattern *draft = &b->draft;
    const size_t n_tx = b->config->grid->n_tx;
    for (mimosm_pattern *known = tiling->patterns; known; known = known->next)
        if (same_pattern(known, draft, tiling->slots, n_tx))
            return known;
    mimosm_pattern *pattern = mimosm_pool_copy(b->pool, draft, 1, sizeof *draft);
    mimosm_place *places =
        mimosm_pool_copy(b->pool, draft->pilot_places,
                         draft->n_pilots + draft->groups * tiling->slots, sizeof *places);
    double complex *pilots =
        mimosm_pool_copy(b->pool, draft->pilots, draft->n_pilots * n_tx, sizeof *pilots);
    if (b->pool->failed)
        return NULL;
    pattern->pilot_places = places;
    pattern->target_places = places + draft->n_pilots;
    pattern->pilots = pilots;
    pattern->number = tiling->n_patterns++;
    pattern->next = tiling->patterns;
    tiling->most_pilots =
        draft->n_pilots > tiling->most_pilots ? draft->n_pilots : tiling->most_pilots;
    tiling->most_groups = draft->groups > tiling->most_groups ? draft->groups : tiling->most_groups;
    return tiling->patterns = pattern;
}

/* The padding repeats the last group. */
static void list_targets(builder *b, const member *members, size_t groups, mimosm_tile *tile)
{
    const size_t slots = b->config->slots, padded = mimosm_padded(groups);
    uint32_t *elements = mimosm_pool_alloc(b->pool, slots * padded, sizeof *elements);
    if (!elements)
        return;
    for (size_t i = 0; i < groups; i++)
        elements[i] = members[i].group;
    tile->runs = mimosm_find_runs(b->pool, elements, groups);
    for (size_t i = 0; i < slots * padded; i++) {
        const size_t group = members[i % padded < groups ? i % padded : groups - 1].group;
        elements[i] = b->config->elements[group * slots + i / padded];
    }
    tile->elements = elements;
}

/* Claims the tile's pilots, unless an earlier probe has one of them. */
static bool claim_pilots(bool *claimed, const mimosm_tile *tile)
{
    for (size_t n = 0; n < tile->pattern->n_pilots; n++)
        if (claimed[tile->sources[n]])
            return false;
    for (size_t n = 0; n < tile->pattern->n_pilots; n++)
        claimed[tile->sources[n]] = true;
    return true;
}

/* Counts the tiles that could be probes, and then takes some from all over the frame. */
static void pick_probes(const builder *b, mimosm_cover *cover)
{
    const mimosm_pilot_grid_values *grid = &b->config->grid->values;
    size_t total = 0;
    for (int pass = 0; pass < 2; pass++) {
        memset(b->probed, 0, grid->n_pilots * (size_t)grid->config.span);
        size_t seen = 0;
        for (mimosm_tile *tile = cover->tiles; tile < cover->tiles + b->tiling->n_tiles; tile++) {
            if (!claim_pilots(b->probed, tile))
                continue;
            if (pass && seen * MIMOSM_MAX_PROBES >= cover->n_probes * total)
                cover->probes[cover->n_probes++] = tile;
            seen++;
        }
        total = seen;
    }
}

static bool build_cover(builder *b, mimosm_reach reach, mimosm_cover *cover, mimosm_error *error)
{
    const mimosm_tile *first = b->tiling->covers[0][0].tiles;
    cover->tiles = mimosm_pool_alloc(b->pool, b->tiling->n_tiles, sizeof *cover->tiles);
    for (size_t i = 0; !b->pool->failed && i < b->tiling->n_tiles; i++) {
        const member *members = b->members + b->starts[i];
        const size_t groups = b->starts[i + 1] - b->starts[i];
        mimosm_tile *tile = &cover->tiles[i];
        mimosm_window_clear(&b->window);
        mimosm_window_add(&b->window, centre_of(b, members->cell), reach);
        if (members->far_cell != members->cell)
            mimosm_window_add(&b->window, centre_of(b, members->far_cell), reach);
        if (b->window.count > MIMOSM_MAX_WINDOW)
            return mimosm_fail(error, "window takes %zu pilots over all antennas; the limit is %d",
                               b->window.count, MIMOSM_MAX_WINDOW);
        if (first)
            *tile = first[i];
        else
            list_targets(b, members, groups, tile);
        tile->sources =
            mimosm_pool_copy(b->pool, b->window.sources, b->window.count, sizeof(uint32_t));
        tile->origin = fill_draft(b, members, groups);
        tile->pattern = keep_draft(b);
    }
    if (!mimosm_pool_ok(b->pool, error))
        return false;
    pick_probes(b, cover);
    return true;
}

/* The largest step within `frames`. The last step is all of `most`. */
static size_t step_of(size_t frames, size_t most)
{
    size_t step = 0;
    while (frames >= most ? ((size_t)1 << step) / 2 < most : (size_t)1 << step <= frames)
        step++;
    return step;
}

static size_t frames_of(size_t step, size_t most)
{
    const size_t frames = ((size_t)1 << step) / 2;
    return frames < most ? frames : most;
}

const mimosm_cover *mimosm_cover_for(const mimosm_tiling *tiling, mimosm_reach reach)
{
    return &tiling->covers[step_of(reach.past, tiling->reach.past)]
                          [step_of(reach.future, tiling->reach.future)];
}

static bool build(builder *b, mimosm_error *error)
{
    const mimosm_pilot_grid *grid = b->config->grid;
    const mimosm_reach most = b->tiling->reach;
    const size_t sources = grid->values.n_pilots * (size_t)grid->values.config.span;
    if (!mimosm_check_int(error, "window", b->config->window, 0, MIMOSM_MAX_WINDOW) ||
        !check_identifiable(grid, &b->scratch, error) ||
        !mimosm_check_int(error, "the pilots of grid x its span", (int64_t)sources, 1, MAX_SOURCES))
        return false;
    b->probed = mimosm_pool_alloc(&b->scratch, sources, sizeof *b->probed);
    if (!mimosm_window_init(&b->window, &b->scratch, grid, quota_of(b->config), error))
        return false;
    size_cells(b);
    if (!sort_members(b, error))
        return false;
    for (size_t i = 0; i <= step_of(most.past, most.past); i++)
        for (size_t j = 0; j <= step_of(most.future, most.future); j++)
            if (!build_cover(b, (mimosm_reach){frames_of(i, most.past), frames_of(j, most.future)},
                             &b->tiling->covers[i][j], error))
                return false;
    return true;
}

bool mimosm_tiling_init(mimosm_tiling *tiling, mimosm_pool *pool,
                        const mimosm_tiling_config *config, mimosm_error *error)
{
    const size_t span = (size_t)config->grid->values.config.span;
    *tiling = (mimosm_tiling){.slots = config->slots, .reach = {span / 2, (span - 1) / 2}};
    builder b = {.tiling = tiling, .config = config, .pool = pool};
    const bool built = build(&b, error);
    mimosm_pool_free(&b.scratch);
    return built;
}
