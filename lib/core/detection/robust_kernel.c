/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The robust metric. After the rotation T the receive antennas are independent, and each adds
 *
 *     (y − u)ᴴS⁻¹(y − u)/N + ln det S,  with u = X·ĥ and S = I + X·E·Xᴴ/N = L·D·Lᴴ.
 *
 * A family's members differ in the phase of u alone, so each costs one complex product. */
#include "base/tables.h"
#include "detection/families_lanes.h"
#include "detection/output_lanes.h"
#include "detection/prior_lanes.h"
#include "detection/robust_detector_private.h"
#include "detection/slicer_lanes.h"
#include "estimation/tracker_lanes.h"

enum { MAX_TRIANGLE = MIMOSM_MAX_SLOTS * (MIMOSM_MAX_SLOTS + 1) / 2 };

/* Three pivots of at most this size have a product within float. */
static const float largest_pivot = 1e12F;

/* One batch. */
typedef struct {
    const mimosm_robust_detector *detector;
    const mimosm_weights *weights;
    size_t number;
    const vc *y, *h;
    float precision; /* 1/N */
} batch;

/* A sum of logarithms, of which few are taken. */
typedef struct {
    vf sum, product;
    unsigned factors;
} log_sum;

INLINE void add_log(log_sum *logs, vf x)
{
    if (logs->factors == 3)
        *logs = (log_sum){logs->sum + vf_log(logs->product), vf_set(1), 0};
    logs->product *= x;
    logs->factors++;
}

/* Fills L below its diagonal, row by row, and 1/(N·D). */
INLINE void factor(const batch *b, size_t slots, size_t family, const vc *errors, vc *lower,
                   vf *scales, log_sum *logs)
{
    const mimosm_factor_lists *terms = &b->detector->families.terms;
    size_t list = family * (slots * (slots + 1) / 2);
    vf inverses[MIMOSM_MAX_SLOTS];
    for (size_t i = 0; i < slots; i++) {
        vc *row = lower + i * (i + 1) / 2, scaled[MIMOSM_MAX_SLOTS];
        vf explained = vf_set(0);
        for (size_t j = 0; j < i; j++) {
            scaled[j] = vc_scale(weighted_sum(terms, list++, errors), vf_set(b->precision));
            for (size_t k = 0; k < j; k++)
                scaled[j] = vc_sub_mul(scaled[j], scaled[k], vc_conj(lower[j * (j + 1) / 2 + k]));
            row[j] = vc_scale(scaled[j], inverses[j]);
            explained += scaled[j].re * row[j].re + scaled[j].im * row[j].im;
        }
        const vf pivot =
            vf_clamp(weighted_sum(terms, list++, errors).re * b->precision + 1 - explained, 1,
                     largest_pivot);
        inverses[i] = 1 / pivot;
        scales[i] = inverses[i] * b->precision;
        add_log(logs, pivot);
    }
}

/* A member with the phase φ has the metric base − 2·Re(conj(φ)·match). */
typedef struct {
    vf base;
    vc match;
} family_metric;

INLINE family_metric weigh_family(const batch *b, link_shape s, bool errors, size_t family)
{
    const mimosm_tracker *tracker = &b->detector->tracker;
    const size_t spectra = tracker->model->spectra;
    family_metric sum = {vf_set(0), vc_zero()};
    log_sum logs = {vf_set(0), vf_set(1), 0};
    vc lower[MAX_TRIANGLE];
    vf scales[MIMOSM_MAX_SLOTS];
    scales[0] = vf_set(0); /* the compiler cannot see that a codeword has a slot */
    UNROLL
    for (size_t r = 0; r < s.n_rx; r++) {
        if (errors && (r == 0 || spectra > 1))
            factor(b, s.slots, family, errors_of(tracker, b->weights, b->number, r), lower, scales,
                   &logs);
        vc y[MIMOSM_MAX_SLOTS], u[MIMOSM_MAX_SLOTS];
        for (size_t i = 0; i < s.slots; i++) {
            y[i] = b->y[r * s.slots + i];
            u[i] = weighted_sum(&b->detector->families.values, family * s.slots + i,
                                b->h + r * s.slots * s.n_tx);
            for (size_t j = 0; errors && j < i; j++) {
                y[i] = vc_sub_mul(y[i], lower[i * (i + 1) / 2 + j], y[j]);
                u[i] = vc_sub_mul(u[i], lower[i * (i + 1) / 2 + j], u[j]);
            }
            const vf scale = errors ? scales[i] : vf_set(b->precision);
            /* Without errors ‖y‖² is the same for all codewords. */
            sum.base += scale * vc_add_norm(errors ? vc_norm(y[i]) : vf_set(0), u[i]);
            sum.match = vc_add_scaled(sum.match, vc_mul(vc_conj(u[i]), y[i]), scale);
        }
    }
    if (errors)
        sum.base += (logs.sum + vf_log(logs.product)) * (spectra > 1 ? 1 : (float)s.n_rx);
    return sum;
}

INLINE void list_metrics(const batch *b, link_shape s, bool errors)
{
    const mimosm_families *families = &b->detector->families;
    const mimosm_factor *member = families->members.factors;
    vf *restrict metrics = b->detector->metrics;
    for (size_t family = 0; family < families->count; family++) {
        const family_metric sum = weigh_family(b, s, errors, family);
        const vc twice = vc_add(sum.match, sum.match);
        for (const mimosm_factor *end =
                 families->members.factors + families->members.starts[family + 1];
             member < end; member++)
            metrics[member->index] =
                sum.base - twice.re * __real__ member->weight - twice.im * __imag__ member->weight;
    }
}

/* Loads the priors of the batch that starts at `group`, and adds them to its metrics. */
static void add_priors(const mimosm_robust_detector *detector, size_t group, vf *priors)
{
    const size_t bits = detector->out.bits;
    bit_costs costs[MIMOSM_MAX_ROBUST_BITS];
    load_label_priors(detector->priors + group * bits, bits, LANES, 1, priors);
    costs_of_priors(priors, bits, costs);
    add_label_costs(detector->metrics, (unsigned)bits, costs);
}

/* `priors` are those in the metrics, or NULL. */
INLINE void store_decisions(const mimosm_robust_detector *detector, const vf *priors, vmask valid,
                            char *to)
{
    const size_t bits = detector->out.bits;
    vf *metrics = detector->metrics;
    if (detector->out.soft) {
        vf margins[MIMOSM_MAX_ROBUST_BITS];
        for (size_t bit = 0; bit < bits; bit++) {
            const bit_minima least = fold_top_bit(metrics, (unsigned)(bits - 1 - bit), no_minima());
            margins[bit] = least.of[0] - least.of[1] - (priors ? priors[bit] : vf_set(0));
        }
        store_soft_bits(&detector->out, margins, bits, valid, (float *)to, LANES);
        return;
    }
    vf least = metrics[0];
    vu best = vu_set(0);
    for (uint32_t label = 1; label < 1U << bits; label++) {
        best = vu_select(vf_less(metrics[label], least), vu_set(label), best);
        least = vf_min(metrics[label], least);
    }
    store_labels(&detector->out, best, (uint8_t *)to, LANES);
}

INLINE void detect_tile(mimosm_robust_detector *detector, link_shape s, const mimosm_tile *tile,
                        const mimosm_complex *const *rx, size_t first, bool with_priors)
{
    const mimosm_weights *weights = KERNEL(mimosm_track_tile)(&detector->tracker, tile);
    const mimosm_model *model = detector->tracker.model;
    const size_t groups = tile->pattern->groups, padded = mimosm_padded(groups);
    const size_t size = mimosm_bit_output_size(&detector->out), entries = s.slots * s.n_tx;
    const float noise = model->noise * (detector->whitens ? 1 : detector->tracker.noise_unit);
    for (size_t group = 0; group < groups; group += LANES) {
        vc *y = detector->samples[0], *h = detector->channels[0];
        batch b = {detector, weights, group / LANES, y, h, 1 / noise};
        vf energy = vf_set(0);
        for (size_t r = 0; r < s.n_rx; r++) {
            for (size_t slot = 0; slot < s.slots; slot++) {
                y[r * s.slots + slot] =
                    vc_gather(rx[r] + first, tile->elements + slot * padded + group);
                energy = vc_add_norm(energy, y[r * s.slots + slot]);
            }
        }
        estimate_batch(&detector->tracker, weights, s, b.number, h);
        if (model->rotated && detector->whitens) {
            transform(model->forward, s.n_rx, s.slots, s.slots, 1, y, detector->samples[1]);
            b.y = detector->samples[1];
        } else if (model->rotated) {
            transform(model->back, s.n_rx, entries, entries, 1, h, detector->channels[1]);
            b.h = detector->channels[1];
        }
        if (detector->families.n_pairs)
            list_metrics(&b, s, true);
        else
            list_metrics(&b, s, false);
        vf priors[MIMOSM_MAX_ROBUST_BITS];
        if (with_priors)
            add_priors(detector, group, priors);
        store_decisions(detector, with_priors ? priors : NULL, is_signal(&detector->out, energy),
                        detector->packed + group * size);
    }
}

void KERNEL(mimosm_detect_robust)(mimosm_robust_detector *detector, const mimosm_complex *const *rx,
                                  size_t first, size_t ahead, const float *priors, void *output)
{
    mimosm_tracker *tracker = &detector->tracker;
    if (!KERNEL(mimosm_track_frame)(tracker, rx, first, ahead)) {
        memset(output, 0, detector->frame_size);
        return;
    }
    const link_shape s = {tracker->task.grid->n_tx, tracker->task.n_rx, tracker->tiling.slots};
    for (size_t i = 0; i < tracker->tiling.n_tiles; i++) {
        const mimosm_tile *tile = &tracker->cover->tiles[i];
        if (priors)
            mimosm_gather(tile->runs, priors, detector->priors,
                          detector->out.bits * sizeof *priors);
        if (s.slots > 1)
            detect_tile(detector, s, tile, rx, first, priors);
        else if (s.n_tx == 2 && s.n_rx == 2)
            detect_tile(detector, (link_shape){2, 2, 1}, tile, rx, first, priors);
        else
            detect_tile(detector, (link_shape){s.n_tx, s.n_rx, 1}, tile, rx, first, priors);
        mimosm_scatter(tile->runs, output, detector->packed,
                       mimosm_bit_output_size(&detector->out));
    }
}
