/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Distance spectra of single-slot codebooks, before scaling. Distances are squared. */
#pragma once

#include "modulation/codebook_private.h"

/* Two-slot differences up to this distance, four times Type 3's least, are told apart by rank. */
enum { MIMOSM_NEAR_DISTANCE = 16 };

typedef struct {
    double distance;
    double pairs;      /* ordered pairs at that distance */
    double bit_errors; /* differing label bits, summed */
} mimosm_spectrum_line;

/* A difference of two vectors of the integer grid, on four antennas. */
typedef struct {
    int8_t value[8]; /* Re and Im of each antenna */
    int distance;
    double pairs; /* that have this difference */
} mimosm_difference;

typedef struct {
    mimosm_spectrum_line *lines;
    size_t count;
    mimosm_difference *near; /* distinct ones, nearest first */
    size_t n_near;
} mimosm_spectrum;

/* Over all pairs of a vector of `a` and one of `b`. `as_slot` is for the parts of Type 3: it
 * counts a vector paired with itself too, and lists the near differences. */
mimosm_spectrum mimosm_distance_spectrum(mimosm_pool *pool, const mimosm_codebook *a,
                                         const mimosm_codebook *b, bool as_slot);

/* The number of near two-slot differences Δ, by the trace and determinant of ΔᴴΔ. */
typedef double mimosm_near_events[MIMOSM_NEAR_DISTANCE + 1]
                                 [MIMOSM_NEAR_DISTANCE * MIMOSM_NEAR_DISTANCE / 4 + 1];
void mimosm_count_near_events(const mimosm_spectrum *first, const mimosm_spectrum *second,
                              mimosm_near_events events);
