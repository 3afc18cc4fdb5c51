/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The clustered delay line channels CDL-A to E between two panels: 3GPP TR 38.901, section 7.7.1.
 *
 * A realisation is one draw of the rays' couplings and phases. Block fading has a new one for each
 * hold, and a grid for each draw. A moving terminal otherwise keeps the first one of its seed. */
#pragma once

#include <gnuradio/mimosm/core/channel_stats.h>
#include <gnuradio/mimosm/core/panel.h>

MIMOSM_BEGIN_C

/* Departure is the base station's end and arrival the terminal's, on the uplink too. */
typedef enum { MIMOSM_AOD, MIMOSM_AOA, MIMOSM_ZOD, MIMOSM_ZOA, MIMOSM_CDL_ANGLES } mimosm_cdl_angle;

/* The circular mean and spread of one angle over all rays, in degrees. */
typedef struct {
    double mean, spread;
} mimosm_angle_spread;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the order is that of Python */
typedef struct {
    const char *profile;         /* "a" to "e", or "cdl-a" to "cdl-e" */
    mimosm_panel base, terminal; /* a terminal faces the base station at the bearing 180° */
    double delay_spread;         /* seconds, up to 0.001; 0 is a flat channel */
    double doppler;              /* the terminal's speed over the wavelength; 0 is block fading */
    double azimuth, elevation;   /* of its travel; degrees from +x, and above the horizon */
    bool uplink;                 /* the terminal transmits, and H is transposed */
    double samp_rate;            /* Hz */
    double k_factor;             /* linear, for D and E; 0 keeps the table's */
    bool keep_gain;              /* the mean link power is `gain` instead of 1 */
    /* Where each angle's rays are to move; NULL keeps the table's. */
    const mimosm_angle_spread *angles[MIMOSM_CDL_ANGLES];
} mimosm_cdl_config;

/* It belongs to its mimosm_cdl. */
typedef struct {
    const char *profile; /* "a" to "e" */
    double gain;         /* the mean link power that the elements give, linear */
    mimosm_angle_spread angles[MIMOSM_CDL_ANGLES]; /* as they result */
    /* The `stats` for mimosm_fading_source, mimosm_grid_fading and mimosm_kronecker_channel, which
     * then sum the rays. */
    const mimosm_channel_stats *rays;
    /* The Kronecker channel with the same paths, line of sight and covariance at each end, and the
     * mean link power 1. An estimator that takes it is mismatched: the rays' covariance is no
     * Kronecker product, and their Doppler spectrum is not Jakes's. */
    const mimosm_channel_stats *nearest;
} mimosm_cdl_values;

typedef struct mimosm_cdl mimosm_cdl;

MIMOSM_API mimosm_cdl *mimosm_cdl_create(const mimosm_cdl_config *config, mimosm_error *error);
MIMOSM_API const mimosm_cdl_values *mimosm_cdl_get(const mimosm_cdl *cdl);
MIMOSM_API void mimosm_cdl_destroy(mimosm_cdl *cdl);

MIMOSM_END_C
