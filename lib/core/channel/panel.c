/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "channel/panel_private.h"

#include "base/check.h"

#include <complex.h>

/* The element of TR 38.901, Table 7.3-1. */
static const double sector_gain_db = 8, sector_width = 65, sector_floor_db = 30;

/* Degrees. Just off a pole, a ray keeps the azimuth that its polarisation is measured from. */
static const double pole_margin = 1e-6;

mimosm_direction mimosm_direction_of(double azimuth, double zenith)
{
    const double phi = mimosm_radians(azimuth);
    const double theta = mimosm_radians(fmin(fmax(zenith, pole_margin), 180 - pole_margin));
    const double x = cos(phi), y = sin(phi), level = sin(theta), z = cos(theta);
    return (mimosm_direction){{level * x, level * y, z}, {z * x, z * y, -level}, {-y, x, 0}};
}

static bool check_each(mimosm_error *error, const char *name, const double *values, int count,
                       double low, double high)
{
    for (int i = 0; i < count; i++)
        if (!mimosm_check_real(error, name, values[i], low, high))
            return false;
    return true;
}

int mimosm_panel_elements(const mimosm_panel *panel, mimosm_error *error)
{
    if (!mimosm_check_given(error, "panel", panel) ||
        !mimosm_check_antennas(error, "rows", panel->rows) ||
        !mimosm_check_antennas(error, "columns", panel->columns) ||
        !mimosm_check_int(error, "the number of slants", panel->n_slants, 1, MIMOSM_MAX_SLANTS))
        return 0;
    const int elements = panel->rows * panel->columns * panel->n_slants;
    const bool valid =
        mimosm_check_antennas(error, "rows x columns x the number of slants", elements) &&
        check_each(error, "slants (degrees)", panel->slants, panel->n_slants, -360, 360) &&
        mimosm_check_int(error, "pattern", panel->pattern, 0, MIMOSM_PATTERN_SECTOR) &&
        check_each(error, "orientation (degrees)", panel->orientation, 3, -360, 360) &&
        check_each(error, "spacing (wavelengths)", panel->spacing, 2, 0.001, 100);
    return valid ? elements : 0;
}

/* The columns of R_z(bearing)·R_y(downtilt)·R_x(roll). */
static void fill_axes(const double orientation[3], double axes[3][3])
{
    const double bearing = mimosm_radians(orientation[0]), tilt = mimosm_radians(orientation[1]),
                 roll = mimosm_radians(orientation[2]);
    const double front[3] = {cos(bearing) * cos(tilt), sin(bearing) * cos(tilt), -sin(tilt)};
    const double side[3] = {-sin(bearing), cos(bearing), 0};
    const double up[3] = {cos(bearing) * sin(tilt), sin(bearing) * sin(tilt), cos(tilt)};
    for (size_t i = 0; i < 3; i++) {
        axes[0][i] = front[i];
        axes[1][i] = cos(roll) * side[i] + sin(roll) * up[i];
        axes[2][i] = cos(roll) * up[i] - sin(roll) * side[i];
    }
}

bool mimosm_array_init(mimosm_array *array, const mimosm_panel *panel, mimosm_error *error)
{
    const int elements = mimosm_panel_elements(panel, error);
    if (!elements)
        return false;
    *array = (mimosm_array){.rows = (size_t)panel->rows,
                            .columns = (size_t)panel->columns,
                            .places = (size_t)panel->rows * (size_t)panel->columns,
                            .n_slants = (size_t)panel->n_slants,
                            .elements = (size_t)elements,
                            .pattern = panel->pattern,
                            .spacing = {panel->spacing[0], panel->spacing[1]}};
    fill_axes(panel->orientation, array->axes);
    for (size_t slant = 0; slant < array->n_slants; slant++) {
        array->slants[slant][0] = cos(mimosm_radians(panel->slants[slant]));
        array->slants[slant][1] = sin(mimosm_radians(panel->slants[slant]));
    }
    for (size_t place = 0; place < array->places; place++) {
        const size_t row = place % array->rows, column = place / array->rows;
        array->offsets[place][0] = (float)(array->rows - 1) / 2 - (float)row;
        array->offsets[place][1] = (float)column - (float)(array->columns - 1) / 2;
    }
    return true;
}

/* From the panel's own angles, in radians. */
static double amplitude(mimosm_pattern pattern, double azimuth, double zenith)
{
    if (pattern == MIMOSM_PATTERN_ISOTROPIC)
        return 1;
    const double off = hypot(azimuth, zenith - M_PI_2) / mimosm_radians(sector_width);
    return pow(10, (sector_gain_db - fmin(12 * off * off, sector_floor_db)) / 20);
}

mimosm_incidence mimosm_array_incidence(const mimosm_array *array,
                                        const mimosm_direction *direction)
{
    const double x = mimosm_dot3(array->axes[0], direction->outward),
                 y = mimosm_dot3(array->axes[1], direction->outward),
                 z = mimosm_dot3(array->axes[2], direction->outward);
    const double azimuth = atan2(y, x), level = hypot(x, y);
    const double gain = amplitude(array->pattern, azimuth, atan2(level, z));
    /* The field lies along the panel's own zenith vector. */
    double field[3];
    for (size_t i = 0; i < 3; i++)
        field[i] =
            gain * (z * (cos(azimuth) * array->axes[0][i] + sin(azimuth) * array->axes[1][i]) -
                    level * array->axes[2][i]);
    /* The offsets are multiples of 1/2, so two cycles change nothing. */
    return (mimosm_incidence){
        {mimosm_dot3(direction->zenith, field), mimosm_dot3(direction->azimuth, field)},
        {remainder(z * array->spacing[0], 2), remainder(y * array->spacing[1], 2)}};
}

void mimosm_array_field(const mimosm_array *array, const mimosm_incidence *incidence, size_t slant,
                        double field[2])
{
    const double *plain = incidence->field, *rotation = array->slants[slant];
    field[0] = plain[0] * rotation[0] - plain[1] * rotation[1];
    field[1] = plain[1] * rotation[0] + plain[0] * rotation[1];
}

void mimosm_array_response(const mimosm_array *array, const mimosm_direction *direction,
                           double complex *response)
{
    const mimosm_incidence incidence = mimosm_array_incidence(array, direction);
    for (size_t element = 0; element < array->elements; element++) {
        const float *offset = array->offsets[element % array->places];
        const double complex phasor = cexp(
            2 * M_PI * I * (offset[0] * incidence.cycles[0] + offset[1] * incidence.cycles[1]));
        double field[2];
        mimosm_array_field(array, &incidence, element / array->places, field);
        response[2 * element] = field[0] * phasor;
        response[2 * element + 1] = field[1] * phasor;
    }
}

bool mimosm_panel_response(const mimosm_panel *panel, double azimuth, double zenith,
                           double complex *response, mimosm_error *error)
{
    mimosm_array array;
    if (!mimosm_array_init(&array, panel, error) ||
        !mimosm_check_real(error, "azimuth (degrees)", azimuth, -360, 360) ||
        !mimosm_check_real(error, "zenith (degrees)", zenith, 0, 180) ||
        !mimosm_check_given(error, "response", response))
        return false;
    const mimosm_direction direction = mimosm_direction_of(azimuth, zenith);
    mimosm_array_response(&array, &direction, response);
    return true;
}
