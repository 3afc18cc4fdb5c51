/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/dispatch.h"
#include "base/runs.h"

#include <gnuradio/mimosm/core/ofdm.h>

#include <complex.h> /* first, so that FFTW uses C's complex type */
#include <fftw3.h>

enum { MIMOSM_OFDM_GROUP = 8 };

typedef void mimosm_ofdm_fn(mimosm_ofdm *ofdm, const mimosm_complex *in, mimosm_complex *out,
                            size_t cycles);
DECLARE_KERNEL(mimosm_ofdm_fn, mimosm_ofdm_modulate);
DECLARE_KERNEL(mimosm_ofdm_fn, mimosm_ofdm_demodulate);

struct mimosm_ofdm {
    mimosm_pool pool;
    mimosm_ofdm_fn *run; /* one antenna */
    size_t antennas, fft_size, n_subcarriers;
    size_t *prefixes, n_prefixes;
    size_t samples; /* of a cycle */
    mimosm_runs bins;
    float scale;
    mimosm_complex *ramp; /* per element, scale included; NULL without delay */
    fftwf_plan plan;
    size_t alignment; /* that the plan needs, in bytes */
    /* Short symbols go in groups, because a load stalls on stores of another width just before it.
     */
    size_t group, step;
    mimosm_complex *spectra, *signals; /* [group][step] */
};
