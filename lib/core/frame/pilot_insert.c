/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "frame/pilot_grid_private.h"

#include <gnuradio/mimosm/core/pilot_insert.h>

#include <string.h>

struct mimosm_pilot_insert {
    mimosm_pool pool;
    const mimosm_pilot_grid *grid;
    mimosm_complex *blank; /* [antenna][element], without data */
};

mimosm_pilot_insert *mimosm_pilot_insert_create(const mimosm_pilot_grid *grid, mimosm_error *error)
{
    if (!mimosm_check_given(error, "grid", grid))
        return NULL;
    if (!grid->values.n_data) {
        mimosm_fail(error, "grid has no data element, so pilot_insert would have no input");
        return NULL;
    }
    mimosm_pilot_insert *insert = mimosm_object_create(sizeof *insert, error);
    if (!insert)
        return NULL;
    const size_t size = grid->values.size;
    insert->grid = grid;
    insert->blank = mimosm_pool_alloc(&insert->pool, grid->n_tx * size, sizeof *insert->blank);
    if (!mimosm_pool_ok(&insert->pool, error)) {
        mimosm_pilot_insert_destroy(insert);
        return NULL;
    }
    for (size_t element = 0; element < size; element++)
        for (size_t a = 0; a < grid->n_tx; a++)
            insert->blank[a * size + element] = (mimosm_complex)mimosm_pilot_at(grid, element)[a];
    return insert;
}

void mimosm_pilot_insert_process(mimosm_pilot_insert *insert, const mimosm_complex *const *data,
                                 mimosm_complex *const *tx, size_t frames)
{
    const mimosm_pilot_grid *grid = insert->grid;
    const size_t size = grid->values.size;
    for (size_t a = 0; a < grid->n_tx; a++) {
        for (size_t frame = 0; frame < frames; frame++) {
            mimosm_complex *out = tx[a] + frame * size;
            memcpy(out, insert->blank + a * size, size * sizeof *out);
            mimosm_scatter(grid->data_runs, out, data[a] + frame * grid->values.n_data,
                           sizeof *out);
        }
    }
}

void mimosm_pilot_insert_destroy(mimosm_pilot_insert *insert) { mimosm_object_destroy(insert); }
