/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "detection/dsm_detector_private.h"

#include "base/check.h"

#include <math.h>

static bool build(mimosm_dsm_detector *detector, const mimosm_dsm_config *config,
                  mimosm_error *error)
{
    mimosm_pool *pool = &detector->pool;
    const mimosm_dsm_code *code = &detector->code;
    if (!mimosm_dsm_code_init(&detector->code, pool, config, error))
        return false;
    for (size_t slot = 0; slot < code->n_tx; slot++)
        detector->slicers[slot] =
            mimosm_lone_slicer(pool, code->sets[slot], 1 / sqrt(code->sets[slot]->energy));
    detector->out = mimosm_hard_output(pool, code->bits);
    return mimosm_pool_ok(pool, error);
}

mimosm_dsm_detector *mimosm_dsm_detector_create(const mimosm_dsm_config *config, int n_rx,
                                                mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_check_antennas(error, "n_rx", n_rx) || !mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_dsm_detector *detector = mimosm_object_create(sizeof *detector, error);
    if (!detector || !build(detector, config, error)) {
        mimosm_dsm_detector_destroy(detector);
        return NULL;
    }
    detector->detect = PICK_KERNEL(mimosm_detect_dsm, isa);
    detector->n_rx = (size_t)n_rx;
    return detector;
}

int mimosm_dsm_detector_bits(const mimosm_dsm_detector *detector)
{
    return (int)detector->code.bits;
}

void mimosm_dsm_detector_process(mimosm_dsm_detector *detector, const mimosm_complex *const *rx,
                                 uint8_t *bits, size_t frames)
{
    const mimosm_dsm_code *code = &detector->code;
    for (size_t frame = 0; frame < frames; frame++)
        detector->detect(detector, rx, frame * code->n_tx * (code->block + 1),
                         bits + frame * code->block * code->bits);
}

void mimosm_dsm_detector_destroy(mimosm_dsm_detector *detector) { mimosm_object_destroy(detector); }
