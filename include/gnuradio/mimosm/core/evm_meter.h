/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/codebook.h>

MIMOSM_BEGIN_C

/* The error vector magnitude of each stream: what the decided codewords leave of the samples,
 * through the MMSE equaliser, over that stream's power. The noise variance must be near 1. */
typedef struct mimosm_evm_meter mimosm_evm_meter;

/* `uses` per frame. */
MIMOSM_API mimosm_evm_meter *mimosm_evm_meter_create(const mimosm_codebook *codebook, int n_rx,
                                                     int uses, mimosm_error *error);
/* Writes n_tx values in dB for each frame. */
MIMOSM_API void mimosm_evm_meter_process(mimosm_evm_meter *meter, const mimosm_complex *const *rx,
                                         const mimosm_complex *csi, const float *soft,
                                         float *evm_db, size_t frames);
MIMOSM_API void mimosm_evm_meter_destroy(mimosm_evm_meter *meter);

MIMOSM_END_C
