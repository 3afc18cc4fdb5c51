/* SPDX-License-Identifier: GPL-3.0-or-later */
/* FFT plans that do not depend on what else the process has planned. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

#include <complex.h>

#include <fftw3.h>

/* A plan for one thread, chosen by estimate alone. `flags` adds to FFTW_ESTIMATE. It sets FFTW's
 * wisdom aside for a moment, so no other library may be planning meanwhile. NULL on failure. */
fftwf_plan mimosm_fft_plan(size_t size, mimosm_complex *in, mimosm_complex *out, int direction,
                           unsigned flags);
/* It accepts NULL. */
void mimosm_fft_destroy(fftwf_plan plan);
