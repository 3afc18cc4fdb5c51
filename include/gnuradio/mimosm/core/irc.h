/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Interference rejection combining, with the covariance from the pilots' residuals. Cheng 2016,
 * section 5.2.
 *
 * The pilots of a frame are ranked by subcarrier, and then by time. A data element takes the mean
 * of v·vᴴ over a window of them, with v = y − H·pilot, and adds a loading to the diagonal.
 *
 * NaN or infinity on a pilot erases its frame, and on a data element that element: symbols and
 * whitened values are 0, and variances infinite. */
#pragma once

#include <gnuradio/mimosm/core/pilot_grid.h>

MIMOSM_BEGIN_C

enum { MIMOSM_MAX_IRC_ANTENNAS = 16 };

typedef enum {
    MIMOSM_IRC_MOVING, /* the nearest pilots */
    MIMOSM_IRC_BLOCKS, /* disjoint groups of pilots */
    MIMOSM_IRC_ALL,    /* all pilots of the frame */
    MIMOSM_IRC_NONE,   /* takes the interference as white noise */
} mimosm_irc_method;

typedef struct {
    const mimosm_pilot_grid *grid;
    int n_rx;         /* 2..16 */
    double noise_var; /* without the interference */
    /* Pilots. With 0, each frame takes the one of 1, 2, 3 and 4 times n_rx with the least
     * mimosm_irc_mse. */
    int window;
    mimosm_irc_method method;
    /* The thesis's loading, λmin/λmax, in place of noise_var. It depends on the scale, and needs
     * n_rx = 2. */
    bool condition_loading;
    bool whiten;          /* the output is y and H, with white noise of variance 1 */
    int prefix, fft_size; /* the window's choice assumes equal paths that fill the prefix */
} mimosm_irc_config;

/* For each data element. Only the fields of the configured kind are used. */
typedef struct {
    mimosm_complex *const
        *signals;            /* n_tx arrays of symbols with unit gain, or n_rx whitened ones */
    float *const *variances; /* n_tx arrays, each may be NULL */
    mimosm_complex *csi;     /* whitened */
    float *windows, *inrs;   /* for each frame, the second linear; may be NULL */
} mimosm_irc_output;

typedef struct mimosm_irc mimosm_irc;

MIMOSM_API mimosm_irc *mimosm_irc_create(const mimosm_irc_config *config, mimosm_error *error);
/* `rx` and `csi` cover every element of the frames. */
MIMOSM_API void mimosm_irc_process(mimosm_irc *irc, const mimosm_complex *const *rx,
                                   const mimosm_complex *csi, const mimosm_irc_output *output,
                                   size_t frames);
/* The window that it takes at this linear interference-to-noise ratio. */
MIMOSM_API int mimosm_irc_window(const mimosm_irc *irc, double inr);
MIMOSM_API bool mimosm_irc_set_noise_var(mimosm_irc *irc, double noise_var, mimosm_error *error);
MIMOSM_API void mimosm_irc_destroy(mimosm_irc *irc);

/* E‖R − R̂‖² for the window and method of `config`, away from the band's edges, with a Rayleigh
 * interferer whose |x|² has the variance `power_var`: 0 for PSK, 8/25 for 16-QAM, 8/21 for 64-QAM.
 */
MIMOSM_API bool mimosm_irc_mse(const mimosm_irc_config *config, double interferer_var,
                               double power_var, double *mse, mimosm_error *error);

MIMOSM_END_C
