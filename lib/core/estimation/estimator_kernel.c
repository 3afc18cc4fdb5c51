/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns the tracker's estimates back to the real antennas, and writes them out. */
#include "base/lanes_io.h"
#include "estimation/estimator_private.h"
#include "estimation/tracker_lanes.h"

INLINE void pack_channels(const mimosm_estimator *estimator, link_shape s,
                          const mimosm_weights *weights, const mimosm_tile *tile)
{
    const mimosm_model *model = estimator->tracker.model;
    const size_t links = s.n_rx * s.n_tx;
    for (size_t group = 0; group < tile->pattern->groups; group += LANES) {
        estimate_batch(&estimator->tracker, weights, s, group / LANES, estimator->work[0]);
        if (model->rotated)
            transform(model->back, s.n_rx, s.n_tx, s.n_tx, 1, estimator->work[0],
                      estimator->work[1]);
        store_rows(estimator->packed + 2 * links * group, 2 * links, LANES,
                   estimator->work[model->rotated]);
    }
}

/* The rotated antennas' errors are independent, so their variances add. */
INLINE void pack_variances(const mimosm_estimator *estimator, link_shape s,
                           const mimosm_weights *weights, const mimosm_tile *tile)
{
    const mimosm_model *model = estimator->tracker.model;
    const size_t links = s.n_rx * s.n_tx;
    vf *sums = estimator->work[0];
    for (size_t group = 0; group < tile->pattern->groups; group += LANES) {
        for (size_t r = 0; r < s.n_rx; r++) {
            for (size_t a = 0; a < s.n_tx; a++) {
                vf sum = vf_set(0);
                for (size_t j = 0; j < model->spectra; j++) {
                    const vf share =
                        model->rotated ? vc_norm(vc_set(model->back[r * s.n_rx + j])) : vf_set(1);
                    sum += errors_of(&estimator->tracker, weights, group / LANES, j)[a].re * share;
                }
                sums[r * s.n_tx + a] = vf_max(sum, vf_set(0));
            }
        }
        store_rows(estimator->packed + links * group, links, LANES, sums);
    }
}

INLINE void estimate_tiles(mimosm_estimator *estimator, link_shape s, mimosm_complex *csi,
                           float *variances)
{
    mimosm_tracker *tracker = &estimator->tracker;
    for (size_t i = 0; i < tracker->tiling.n_tiles; i++) {
        const mimosm_tile *tile = &tracker->cover->tiles[i];
        const mimosm_weights *weights = KERNEL(mimosm_track_tile)(tracker, tile);
        if (csi) {
            pack_channels(estimator, s, weights, tile);
            mimosm_scatter(tile->runs, csi, estimator->packed, s.n_rx * s.n_tx * sizeof *csi);
        }
        if (variances) {
            pack_variances(estimator, s, weights, tile);
            mimosm_scatter(tile->runs, variances, estimator->packed,
                           s.n_rx * s.n_tx * sizeof *variances);
        }
    }
}

/* Writes row `row` of each matrix, from the rows in `packed`. */
static void scatter_row(const mimosm_tile *tile, size_t n_rx, size_t row, size_t size,
                        const void *packed, void *matrices)
{
    const char *from = packed;
    for (const mimosm_run *run = tile->runs.first; run < tile->runs.end; run++)
        for (size_t i = run->place; i < run->place + run->count; i++, from += size)
            memcpy((char *)matrices + (i * n_rx + row) * size, from, size);
}

static void estimate_antennas(mimosm_estimator *estimator, link_shape s, mimosm_complex *csi,
                              float *variances)
{
    mimosm_tracker *tracker = &estimator->tracker;
    const link_shape one = {s.n_tx, 1, 1};
    for (size_t i = 0; i < tracker->tiling.n_tiles * s.n_rx; i++) {
        const mimosm_tile *tile = &tracker->cover->tiles[i / s.n_rx];
        const mimosm_weights *weights = KERNEL(mimosm_track_antenna)(tracker, tile, i % s.n_rx);
        if (csi) {
            pack_channels(estimator, one, weights, tile);
            scatter_row(tile, s.n_rx, i % s.n_rx, s.n_tx * sizeof *csi, estimator->packed, csi);
        }
        if (variances) {
            pack_variances(estimator, one, weights, tile);
            scatter_row(tile, s.n_rx, i % s.n_rx, s.n_tx * sizeof *variances, estimator->packed,
                        variances);
        }
    }
}

void KERNEL(mimosm_estimate)(mimosm_estimator *estimator, const mimosm_complex *const *rx,
                             size_t first, size_t ahead, mimosm_complex *csi, float *variances)
{
    const link_shape s = {estimator->tracker.task.grid->n_tx, estimator->tracker.task.n_rx, 1};
    if (!KERNEL(mimosm_track_frame)(&estimator->tracker, rx, first, ahead)) {
        const size_t entries = estimator->kept.count * s.n_rx * s.n_tx;
        if (csi)
            memset(csi, 0, entries * sizeof *csi);
        for (size_t i = 0; variances && i < entries; i++)
            variances[i] = INFINITY;
    } else if (estimator->tracker.models.split) {
        estimate_antennas(estimator, s, csi, variances);
    } else if (s.n_tx == 2 && s.n_rx == 2) {
        estimate_tiles(estimator, (link_shape){2, 2, 1}, csi, variances);
    } else {
        estimate_tiles(estimator, s, csi, variances);
    }
}
