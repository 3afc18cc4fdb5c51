/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/window.h"

#include <math.h>
#include <stdlib.h>

/* A quota is spread over at least this many subcarriers, if there are that many. */
enum { LEAST_COLUMNS = 6 };

static size_t list_of(const mimosm_pilot_grid *grid, size_t antenna, size_t element)
{
    /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a grid has a subcarrier */
    return antenna * grid->n_subcarriers + element % grid->n_subcarriers;
}

bool mimosm_window_init(mimosm_window *window, mimosm_pool *pool, const mimosm_pilot_grid *grid,
                        double quota, mimosm_error *error)
{
    const size_t n_pilots = grid->values.n_pilots, width = grid->n_subcarriers;
    const size_t sources = n_pilots * (size_t)grid->values.config.span;
    *window = (mimosm_window){.grid = grid, .quota = quota};
    window->starts = mimosm_pool_alloc(pool, grid->n_tx * width + 1, sizeof(uint32_t));
    window->lists = mimosm_pool_alloc(pool, n_pilots * grid->n_tx, sizeof(uint32_t));
    window->sharers = mimosm_pool_alloc(pool, n_pilots, sizeof(uint32_t));
    window->sources = mimosm_pool_alloc(pool, sources, sizeof(uint32_t));
    window->taken = mimosm_pool_alloc(pool, sources, sizeof(bool));
    if (!mimosm_pool_ok(pool, error))
        return false;

    /* A counting sort. Each start first holds its list's end, and moves down as that fills. */
    const uint32_t *elements = grid->values.pilot_elements;
    for (size_t p = 0; p < n_pilots; p++) {
        for (size_t a = 0; a < grid->n_tx; a++) {
            if (mimosm_pilot_at(grid, elements[p])[a] == 0)
                continue;
            window->sharers[p]++;
            window->columns[a] += window->starts[list_of(grid, a, elements[p])]++ == 0;
        }
    }
    for (size_t list = 0; list < grid->n_tx * width; list++)
        window->starts[list + 1] += window->starts[list];
    for (size_t p = n_pilots; p-- > 0;)
        for (size_t a = 0; a < grid->n_tx; a++)
            if (mimosm_pilot_at(grid, elements[p])[a] != 0)
                window->lists[--window->starts[list_of(grid, a, elements[p])]] = (uint32_t)p;
    mimosm_window_clear(window);
    return true;
}

void mimosm_window_clear(mimosm_window *window)
{
    while (window->count)
        window->taken[window->sources[--window->count]] = false;
    window->extent = (mimosm_centre){INFINITY, INFINITY};
}

/* One antenna's pilots on one subcarrier, through all frames of the span. */
typedef struct {
    const mimosm_pilot_grid *grid;
    const uint32_t *pilots;
    size_t per_frame;
} column;

static double symbol_of(const column *c, size_t index)
{
    const mimosm_pilot_grid *grid = c->grid;
    const size_t element = grid->values.pilot_elements[c->pilots[index % c->per_frame]];
    const int64_t frame = (int64_t)(index / c->per_frame) - grid->values.config.span / 2;
    const int64_t symbol =
        frame * (int64_t)grid->symbols + (int64_t)(element / grid->n_subcarriers);
    return (double)symbol;
}

/* The length that `count` evenly spaced points stand for, if the outer ones are this far apart. */
static double covered(double distance, size_t count)
{
    return count > 1 ? distance * (double)count / (double)(count - 1) : 1;
}

/* Returns how much of the quota the pilots taken fill. */
static double add_column(mimosm_window *window, const column *c, double symbol, mimosm_reach reach,
                         double quota)
{
    const size_t before = (size_t)window->grid->values.config.span / 2;
    const size_t first = (before - reach.past) * c->per_frame;
    const size_t end = (before + reach.future + 1) * c->per_frame;
    size_t low = first, high = end;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (symbol_of(c, middle) < symbol)
            low = middle + 1;
        else
            high = middle;
    }
    double filled = 0;
    while (filled < quota - 1e-6 && high - low < end - first) {
        const bool earlier = high == end || (low > first && symbol - symbol_of(c, low - 1) <=
                                                                symbol_of(c, high) - symbol);
        const size_t index = earlier ? --low : high++;
        const uint32_t pilot = c->pilots[index % c->per_frame];
        const size_t source = index / c->per_frame * window->grid->values.n_pilots + pilot;
        if (!window->taken[source])
            window->sources[window->count++] = (uint32_t)source;
        window->taken[source] = true;
        filled += 1.0 / window->sharers[pilot];
    }
    if (high - low < end - first)
        window->extent.symbol = fmin(
            window->extent.symbol, covered(symbol_of(c, high - 1) - symbol_of(c, low), high - low));
    return filled;
}

static void add_antenna(mimosm_window *window, size_t antenna, mimosm_centre centre,
                        mimosm_reach reach)
{
    const size_t width = window->grid->n_subcarriers, columns = window->columns[antenna];
    const uint32_t *starts = window->starts + antenna * width;
    const double depth = fmax(window->quota / fmin((double)columns, LEAST_COLUMNS), 1);
    size_t low = (size_t)ceil(centre.subcarrier), high = low, used = 0, least = width, most = 0;
    for (double filled = 0; filled < window->quota - 1e-6 && used < columns;) {
        const bool below = high == width || (low > 0 && centre.subcarrier - (double)(low - 1) <=
                                                            (double)high - centre.subcarrier);
        const size_t k = below ? --low : high++;
        const column c = {window->grid, window->lists + starts[k], starts[k + 1] - starts[k]};
        if (!c.per_frame)
            continue;
        filled += add_column(window, &c, centre.symbol, reach, depth);
        used++;
        least = k < least ? k : least;
        most = k > most ? k : most;
    }
    if (used < columns)
        window->extent.subcarrier =
            fmin(window->extent.subcarrier, covered((double)(most - least), used));
}

static int compare_sources(const void *left, const void *right)
{
    const uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

void mimosm_window_add(mimosm_window *window, mimosm_centre centre, mimosm_reach reach)
{
    for (size_t antenna = 0; antenna < window->grid->n_tx; antenna++)
        add_antenna(window, antenna, centre, reach);
    qsort(window->sources, window->count, sizeof *window->sources, compare_sources);
}
