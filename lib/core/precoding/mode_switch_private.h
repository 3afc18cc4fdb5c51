/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/csi_input.h"
#include "base/dispatch.h"
#include "precoding/covariance.h"

#include <gnuradio/mimosm/core/apply_channel.h>
#include <gnuradio/mimosm/core/detector.h>
#include <gnuradio/mimosm/core/linear_precoding.h>
#include <gnuradio/mimosm/core/mapper.h>
#include <gnuradio/mimosm/core/mode_switch.h>

enum {
    MIMOSM_SWITCH_CHUNK = 128, /* codewords at a time */
    MIMOSM_SWITCH_GAPS = 20,   /* between pairs of QPSK symbols, but for factors of j */
};

/* Fills `modes` for the codewords from `first` on: 1 to multiplex, 0 not to, and −1 if H is not
 * finite. */
typedef void mimosm_decide_modes_fn(mimosm_mode_switch *link, const mimosm_complex *known,
                                    size_t first, size_t count);
DECLARE_KERNEL(mimosm_decide_modes_fn, mimosm_decide_modes);

/* Arrays of two are by mode. Both modes' blocks run on every codeword, and the mode then picks. */
struct mimosm_mode_switch {
    mimosm_pool pool;
    mimosm_decide_modes_fn *decide;
    mimosm_mode_switch_config config;
    size_t n_rx;
    mimosm_transmit_modes eigen;
    mimosm_complex precoders[2][4];
    mimosm_complex gaps[MIMOSM_SWITCH_GAPS][2]; /* for symbols of energy 1 */
    mimosm_csi_input known, csi;
    mimosm_codebook *codebooks[2];
    mimosm_mapper *mappers[2];
    mimosm_detector *detectors[2];
    mimosm_apply_channel *apply;
    mimosm_effective_channel *product;

    float modes[MIMOSM_SWITCH_CHUNK];
    mimosm_complex symbols[2][2][2 * MIMOSM_SWITCH_CHUNK]; /* [mode][antenna][use] */
    mimosm_complex chosen[2 * MIMOSM_SWITCH_CHUNK][4];     /* the precoder of each use */
    float decided[2][8 * MIMOSM_SWITCH_CHUNK];             /* or bytes */
    mimosm_complex *channels[2];                           /* of each use: H, and H·E */
    void *lanes;                                           /* one H */
};
