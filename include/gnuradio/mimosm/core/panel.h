/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A rectangular antenna array, as in 3GPP TR 38.901, sections 7.1 and 7.3.
 *
 * Angles are in degrees. The azimuth runs from +x towards +y, and the zenith down from +z. An
 * upright panel stands in the y-z plane and faces +x. Its elements are numbered
 * (slant·columns + column)·rows + row, with row 0 at the top and the columns rising with y. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

MIMOSM_BEGIN_C

enum { MIMOSM_MAX_SLANTS = 2 };

typedef enum {
    MIMOSM_PATTERN_ISOTROPIC,
    MIMOSM_PATTERN_SECTOR, /* Table 7.3-1: 8 dBi, and 65° wide */
} mimosm_pattern;

typedef struct {
    int rows, columns;                /* places; at most 64 elements in all */
    int n_slants;                     /* elements at each place, 1 or 2 */
    double slants[MIMOSM_MAX_SLANTS]; /* 0 is vertical polarisation */
    mimosm_pattern pattern;
    double orientation[3]; /* bearing, downtilt, roll */
    double spacing[2];     /* vertical, horizontal; wavelengths, 0.001..100 */
} mimosm_panel;

/* The number of elements, or 0 if the panel is invalid. */
MIMOSM_API int mimosm_panel_elements(const mimosm_panel *panel, mimosm_error *error);

/* Writes the field of each element towards one direction, [element][along zenith, azimuth]. Its
 * phase is +2π times the element's distance from the centre along that direction. */
MIMOSM_API bool mimosm_panel_response(const mimosm_panel *panel, double azimuth, double zenith,
                                      mimosm_complex_double *response, mimosm_error *error);

MIMOSM_END_C
