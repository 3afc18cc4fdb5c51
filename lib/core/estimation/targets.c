/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/targets.h"

#include "base/check.h"

bool mimosm_kept_init(mimosm_kept *kept, mimosm_pool *pool, const mimosm_pilot_grid *grid,
                      size_t n_rx, bool keep_pilots, mimosm_error *error)
{
    const mimosm_pilot_grid_values *values = &grid->values;
    *kept = (mimosm_kept){keep_pilots ? values->size : values->n_data, values->data_elements,
                          grid->data_runs};
    if (!kept->count)
        return mimosm_fail(error, "grid has no data element, so set keep_pilots to get an output");
    if (!mimosm_check_int(error, "the elements of grid x n_rx x n_tx",
                          (int64_t)(kept->count * n_rx * grid->n_tx), 1, MIMOSM_MAX_FRAME_CSI))
        return false;
    uint32_t *all = keep_pilots ? mimosm_pool_alloc(pool, kept->count, sizeof *all) : NULL;
    if (all) {
        for (size_t element = 0; element < kept->count; element++)
            all[element] = (uint32_t)element;
        kept->elements = all;
        kept->runs = mimosm_find_runs(pool, all, kept->count);
    }
    return mimosm_pool_ok(pool, error);
}

void mimosm_kept_copy(const mimosm_kept *kept, const mimosm_pilot_grid *grid, size_t n_rx,
                      const mimosm_complex *const *rx, mimosm_complex *const *out, size_t frames)
{
    for (size_t r = 0; r < n_rx; r++)
        for (size_t frame = 0; frame < frames; frame++)
            mimosm_gather(kept->runs, rx[r] + frame * grid->values.size,
                          out[r] + frame * kept->count, sizeof(mimosm_complex));
}
