/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The first stage of the cell search: a cleaned copy of 40 ms, and the peaks of the primary
 * synchronisation signal (PSS) in it over time, frequency and clock. */
#pragma once

#include "base/pool.h"
#include "standards/lte_frame.h"

#include <fftw3.h>

enum {
    LTE_SEARCH_HALVES = 8,
    LTE_SEARCH_SAMPLES = LTE_SEARCH_HALVES * LTE_HALF_FRAME,
    LTE_SEARCH_MARGIN = 1024, /* samples that can be read and written on either side */
    LTE_SECTORS = 3,          /* each has its own PSS, and the cells 3·group + sector */
    LTE_SYNC_TONES = 62,
    LTE_SYNC_FIRST = (LTE_TONES - LTE_SYNC_TONES) / 2,
    LTE_MOST_PEAKS = 48,
};

/* The PSS of half frame h lies at place + (h − halves/2)·LTE_HALF_FRAME·(1 + clock). */
typedef struct {
    double place, clock, offset;
    int sector;
    float height;
} lte_peak;

typedef struct {
    const lte_front *front;
    lte_rows window;
    size_t count, halves; /* of the window */
    mimosm_complex pss[LTE_SECTORS][LTE_SYNC_TONES];

    fftwf_plan whole_forward, whole_backward, forward, backward;
    mimosm_complex *whole;            /* the spectrum of an antenna's window */
    mimosm_complex *in, *out;         /* of the short transforms */
    mimosm_complex *templates;        /* [sector][bin] */
    mimosm_complex *spectra;          /* [n_rx][block][bin], with both ends wrapped around */
    float *weights, *powers, *folded; /* the first: [n_rx][sample], 1 over the local energy */
} lte_scan;

/* After a failure too, it must be freed. */
bool mimosm_lte_scan_init(lte_scan *scan, mimosm_pool *pool, const lte_front *front,
                          mimosm_error *error);
void mimosm_lte_scan_free(const lte_scan *scan);

/* Fills the window with at least a subframe and at most LTE_SEARCH_SAMPLES. It limits impulses,
 * suppresses spurs, and with `spatial` whitens across the antennas. */
bool mimosm_lte_scan_load(lte_scan *scan, const lte_rows *samples, size_t count, bool spatial,
                          mimosm_error *error);

/* Writes the `most` highest peaks at offsets within `reach` of `centre`, and returns how many. */
size_t mimosm_lte_scan_peaks(const lte_scan *scan, double centre, double reach, lte_peak *peaks,
                             size_t most);
