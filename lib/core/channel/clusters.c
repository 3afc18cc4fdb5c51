/* SPDX-License-Identifier: GPL-3.0-or-later */
/* CDL-A to E of 3GPP TR 38.901, section 7.7.1. They have the delays and powers of TDL-A to E. */
#include "channel/clusters.h"

#include "base/check.h"
#include "channel/panel_private.h"

#include <complex.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const char *name, *tdl;
    double xpr_db;                     /* co-polar over cross-polar power */
    double spreads[MIMOSM_CDL_ANGLES]; /* within a cluster, degrees */
    /* A line of sight has the angles of the first cluster. */
    double centres[MIMOSM_CDL_ANGLES][MIMOSM_MAX_CLUSTERS];
} cluster_table;

/* clang-format off */
static const cluster_table tables[] = {
    {"cdl-a", "tdl-a", 10, {5, 11, 3, 3},
     {{-178.1, -4.2, -4.2, -4.2, 90.2, 90.2, 90.2, 121.5, -81.7, 158.4, -83, 134.8, -153, -172,
       -129.9, -136, 165.4, 148.4, 132.7, -118.6, -154.1, 126.5, -56.2},
      {51.3, -152.7, -152.7, -152.7, 76.6, 76.6, 76.6, -1.8, -41.9, 94.2, 51.9, -115.9, 26.6, 76.6,
       -7, -23, -47.2, 110.4, 144.5, 155.3, 102, -151.8, 55.2},
      {50.2, 93.2, 93.2, 93.2, 122, 122, 122, 150.2, 55.2, 26.4, 126.4, 171.6, 151.4, 157.2, 47.2,
       40.4, 43.3, 161.8, 10.8, 16.7, 171.7, 22.7, 144.9},
      {125.4, 91.3, 91.3, 91.3, 94, 94, 94, 47.1, 56, 30.1, 58.8, 26, 49.2, 143.1, 117.4, 122.7,
       123.2, 32.6, 27.2, 15.2, 146, 150.7, 156.1}}},
    {"cdl-b", "tdl-b", 8, {10, 22, 3, 7},
     {{9.3, 9.3, 9.3, -34.1, -65.4, -11.4, -11.4, -11.4, -67.2, 52.5, -72, 74.3, -52.2, -50.5, 61.4,
       30.6, -72.5, -90.6, -77.6, -82.6, -103.6, 75.6, -77.6},
      {-173.3, -173.3, -173.3, 125.5, -88, 155.1, 155.1, 155.1, -89.8, 132.1, -83.6, 95.3, 103.7,
       -87.8, -92.5, -139.1, -90.6, 58.6, -79, 65.8, 52.7, 88.7, -60.4},
      {105.8, 105.8, 105.8, 115.3, 119.3, 103.2, 103.2, 103.2, 118.2, 102, 100.4, 98.3, 103.4,
       102.5, 101.4, 103, 100, 115.2, 100.5, 119.6, 118.7, 117.8, 115.7},
      {78.9, 78.9, 78.9, 63.3, 59.9, 67.5, 67.5, 67.5, 82.6, 66.3, 61.6, 58, 78.2, 82, 62.4, 78,
       60.9, 82.9, 60.8, 57.3, 59.9, 60.1, 62.3}}},
    {"cdl-c", "tdl-c", 7, {2, 15, 3, 7},
     {{-46.6, -22.8, -22.8, -22.8, -40.7, 0.3, 0.3, 0.3, 73.1, -64.5, 80.2, -97.1, -55.3, -64.3,
       -78.5, 102.7, 99.2, 88.8, -101.9, 92.2, 93.3, 106.6, 119.5, -123.8},
      {-101, 120, 120, 120, -127.5, 170.4, 170.4, 170.4, 55.4, 66.5, -48.1, 46.9, 68.1, -68.7, 81.5,
       30.7, -16.4, 3.8, -13.7, 9.7, 5.6, 0.7, -21.9, 33.6},
      {97.2, 98.6, 98.6, 98.6, 100.6, 99.2, 99.2, 99.2, 105.2, 95.3, 106.1, 93.5, 103.7, 104.2, 93,
       104.2, 94.9, 93.1, 92.2, 106.7, 93, 92.9, 105.2, 107.8},
      {87.6, 72.1, 72.1, 72.1, 70.1, 75.3, 75.3, 75.3, 67.4, 63.8, 71.4, 60.5, 90.6, 60.1, 61,
       100.7, 62.3, 66.7, 52.9, 61.8, 51.9, 61.7, 58, 57}}},
    {"cdl-d", "tdl-d", 11, {5, 8, 3, 3},
     {{0, 89.2, 89.2, 89.2, 13, 13, 13, 34.6, -64.5, -32.9, 52.6, -132.1, 77.2},
      {-180, 89.2, 89.2, 89.2, 163, 163, 163, -137, 74.5, 127.7, -119.6, -9.1, -83.8},
      {98.5, 85.5, 85.5, 85.5, 97.5, 97.5, 97.5, 98.5, 88.4, 91.3, 103.8, 80.3, 86.5},
      {81.5, 86.9, 86.9, 86.9, 79.4, 79.4, 79.4, 78.2, 73.6, 78.3, 87, 70.6, 72.9}}},
    {"cdl-e", "tdl-e", 8, {5, 11, 3, 7},
     {{0, 57.5, 57.5, 57.5, -20.1, 16.2, 9.3, 9.3, 9.3, 19, 32.7, 0.5, 55.9, 57.6},
      {-180, 18.2, 18.2, 18.2, 101.8, 112.9, -155.5, -155.5, -155.5, -143.3, -94.7, 147, -36.2,
       -26},
      {99.6, 104.2, 104.2, 104.2, 99.4, 100.8, 98.8, 98.8, 98.8, 100.8, 96.4, 98.9, 95.6, 104.6},
      {80.4, 80.4, 80.4, 80.4, 80.8, 86.3, 82.7, 82.7, 82.7, 82.9, 88, 81, 88.6, 78.3}}},
};
/* clang-format on */

/* The one figure in which the two families differ. */
static const double last_delay_of_e = 20.6419;

/* Of a ray from its cluster's centre, in spreads. Each serves with both signs. */
static const double ray_offsets[MIMOSM_RAYS / 2] = {0.0447, 0.1413, 0.2492, 0.3715, 0.5129,
                                                    0.6797, 0.8844, 1.1481, 1.5195, 2.1551};

static const cluster_table *find_table(const char *name, mimosm_error *error)
{
    if (!mimosm_check_given(error, "profile", name))
        return NULL;
    const char *letter = name;
    if (strncasecmp(letter, "cdl", 3) == 0)
        letter += letter[3] == '-' || letter[3] == '_' || letter[3] == ' ' ? 4 : 3;
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++)
        if (strcasecmp(letter, tables[i].name + strlen("cdl-")) == 0)
            return &tables[i];
    mimosm_fail(error, "profile must be a, b, c, d or e, not \"%.40s\"", name);
    return NULL;
}

/* The line of sight is at the delay 0, so its power changes the rms delay, which must be 1. */
static bool scale_k_factor(mimosm_paths *paths, double k_factor, mimosm_error *error)
{
    if (!mimosm_check_real(error, "k_factor", k_factor, 0, 1e6))
        return false;
    if (k_factor == 0)
        return true;
    if (paths->k_factor == 0)
        return mimosm_fail(error, "k_factor needs a line of sight, which only the profiles d and e "
                                  "have; leave it at 0");
    paths->k_factor = k_factor;
    double mean = 0, square = 0;
    for (size_t n = 0; n < paths->count; n++) {
        const double moment = paths->powers[n] / (1 + k_factor) * paths->delays[n];
        mean += moment;
        square += moment * paths->delays[n];
    }
    for (size_t n = 0; n < paths->count; n++)
        paths->delays[n] /= sqrt(square - mean * mean);
    return true;
}

/* With S the mean of exp(j·angle) by power, the mean is arg S and the spread √(−2·ln|S|). */
static mimosm_angle_spread measure(const mimosm_clusters *clusters, size_t angle)
{
    const mimosm_paths *paths = &clusters->paths;
    double complex sum = paths->k_factor * cexp(I * mimosm_radians(clusters->los_angles[angle]));
    for (size_t n = 0; n < paths->count; n++)
        for (size_t ray = 0; ray < MIMOSM_RAYS; ray++)
            sum += paths->powers[n] / MIMOSM_RAYS *
                   cexp(I * mimosm_radians(clusters->angles[angle][n][ray]));
    const double variance = fmax(-2 * log(cabs(sum) / (1 + paths->k_factor)), 0);
    return (mimosm_angle_spread){carg(sum) / mimosm_radians(1), sqrt(variance) / mimosm_radians(1)};
}

static double moved(double value, mimosm_angle_spread from, mimosm_angle_spread to, bool is_zenith)
{
    const double result = to.mean + to.spread / from.spread * remainder(value - from.mean, 360);
    return is_zenith ? fmin(fmax(result, 0), 180) : result;
}

static bool scale_angle(mimosm_clusters *clusters, size_t angle, mimosm_angle_spread to,
                        mimosm_error *error)
{
    static const char *const names[MIMOSM_CDL_ANGLES][2] = {
        {"the mean of aod (degrees)", "the spread of aod (degrees)"},
        {"the mean of aoa (degrees)", "the spread of aoa (degrees)"},
        {"the mean of zod (degrees)", "the spread of zod (degrees)"},
        {"the mean of zoa (degrees)", "the spread of zoa (degrees)"}};
    const bool is_zenith = angle >= MIMOSM_ZOD;
    if (!mimosm_check_real(error, names[angle][0], to.mean, is_zenith ? 0 : -360,
                           is_zenith ? 180 : 360) ||
        !mimosm_check_real(error, names[angle][1], to.spread, 0, 180))
        return false;
    const mimosm_angle_spread from = measure(clusters, angle);
    clusters->los_angles[angle] = moved(clusters->los_angles[angle], from, to, is_zenith);
    for (size_t n = 0; n < clusters->paths.count; n++)
        for (size_t ray = 0; ray < MIMOSM_RAYS; ray++)
            clusters->angles[angle][n][ray] =
                moved(clusters->angles[angle][n][ray], from, to, is_zenith);
    return true;
}

bool mimosm_clusters_init(mimosm_clusters *clusters, const mimosm_cdl_config *config,
                          mimosm_error *error)
{
    const cluster_table *table = find_table(config->profile, error);
    mimosm_paths *paths = &clusters->paths;
    if (!table || !mimosm_profile_paths(&(mimosm_profile){.name = table->tdl, .delay_spread = 1},
                                        paths, error))
        return false;
    if (strcmp(table->name, "cdl-e") == 0)
        paths->delays[paths->count - 1] = last_delay_of_e;
    if (!scale_k_factor(paths, config->k_factor, error))
        return false;
    clusters->name = table->name;
    clusters->leakage = pow(10, -table->xpr_db / 10);
    for (size_t angle = 0; angle < MIMOSM_CDL_ANGLES; angle++) {
        clusters->los_angles[angle] = table->centres[angle][0];
        for (size_t n = 0; n < paths->count; n++)
            for (size_t ray = 0; ray < MIMOSM_RAYS; ray++)
                clusters->angles[angle][n][ray] =
                    table->centres[angle][n] +
                    table->spreads[angle] * ray_offsets[ray / 2] * (ray % 2 ? -1 : 1);
        if (config->angles[angle] && !scale_angle(clusters, angle, *config->angles[angle], error))
            return false;
        clusters->spreads[angle] = measure(clusters, angle);
    }
    return true;
}
