/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/panel.h>

#include <math.h>

static inline double mimosm_radians(double degrees) { return degrees * (M_PI / 180); }

/* A unit vector, and those along which its zenith and its azimuth grow. */
typedef struct {
    double outward[3], zenith[3], azimuth[3];
} mimosm_direction;

/* From degrees. */
mimosm_direction mimosm_direction_of(double azimuth, double zenith);

static inline double mimosm_dot3(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* A valid panel, with what follows from it. */
typedef struct {
    size_t rows, columns, places, n_slants, elements;
    mimosm_pattern pattern;
    double spacing[2];
    double axes[3][3];                   /* its own x, y and z in the global frame */
    double slants[MIMOSM_MAX_SLANTS][2]; /* cosine, sine */
    /* Of each place from the centre, in spacings: up, and along the rows. */
    float offsets[MIMOSM_MAX_ANTENNAS][2];
} mimosm_array;

/* All that a panel's response to one direction depends on. */
typedef struct {
    double field[2];  /* of an element without slant, along the zenith and the azimuth */
    double cycles[2]; /* phase per spacing, vertical and horizontal, within ±1 */
} mimosm_incidence;

bool mimosm_array_init(mimosm_array *array, const mimosm_panel *panel, mimosm_error *error);
mimosm_incidence mimosm_array_incidence(const mimosm_array *array,
                                        const mimosm_direction *direction);
/* The field of the elements with one slant. */
void mimosm_array_field(const mimosm_array *array, const mimosm_incidence *incidence, size_t slant,
                        double field[2]);
/* [element][along zenith, azimuth] */
void mimosm_array_response(const mimosm_array *array, const mimosm_direction *direction,
                           mimosm_complex_double *response);
