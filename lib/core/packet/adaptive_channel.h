/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Follows the channel through a burst of the adaptive format, by LMMSE in two steps.
 *
 * Each sounding is smoothed along the band, with the likeliest of the format's delay profiles. Each
 * data symbol's channel is then interpolated from the nearest soundings, for the Doppler shift that
 * their differences show. The estimate's error counts as noise, and so does what the symbol's own
 * pilots show beyond that. The training is an antenna's sounding 0. */
#pragma once

#include "channel/frequency_shift_private.h"
#include "packet/adaptive_layout.h"
#include "sync/whitener.h"

enum {
    ADAPTIVE_ROW = 64,     /* ADAPTIVE_WIDTH in whole vectors */
    ADAPTIVE_PROFILES = 3, /* those within the prefix */
    ADAPTIVE_TAPS = 6,     /* soundings for each estimate */
    ADAPTIVE_LAGS = 256,   /* symbols that those may span */
};

typedef mimosm_complex adaptive_row[ADAPTIVE_ROW];

/* A comb's values have the covariance P·U·diag(λ)·Uᵀ + N·I. With the modes z = Uᵀx, the estimate is
 * ĥ = Σ_m spread_m·z_m·P/(Pλ_m + N). All is real, as the profiles are symmetric. */
typedef struct {
    size_t count;
    size_t elements[ADAPTIVE_WIDTH];
    float vectors[ADAPTIVE_WIDTH][ADAPTIVE_ROW]; /* [value][mode] */
    float spread[ADAPTIVE_WIDTH][ADAPTIVE_ROW];  /* [mode][element] */
    float values[ADAPTIVE_ROW];
    float shares[ADAPTIVE_ROW]; /* each mode's mean spread² */
} adaptive_filter;

/* Writes ĥ and returns its error's variance. Without `estimate` it returns −ln p(x). */
typedef float adaptive_smooth_fn(const adaptive_filter *filter, const mimosm_complex *x,
                                 float noise, mimosm_complex *estimate);
DECLARE_KERNEL(adaptive_smooth_fn, mimosm_adaptive_smooth);

typedef struct adaptive_channel adaptive_channel;

/* Fills `now` with the channel of one of the symbols that the weights are for. */
typedef void adaptive_interpolate_fn(const adaptive_channel *channel, size_t index);
DECLARE_KERNEL(adaptive_interpolate_fn, mimosm_adaptive_interpolate);

/* Writes a symbol's data times `phasor`, and `now`, from the use `first` on. Both are scaled to a
 * noise variance of 1, given the relative `error` of the channel. */
typedef void adaptive_scale_fn(const adaptive_channel *channel, size_t symbol,
                               mimosm_complex phasor, float error, mimosm_complex *const *rx,
                               mimosm_complex *csi, size_t first);
DECLARE_KERNEL(adaptive_scale_fn, mimosm_adaptive_scale);

struct adaptive_channel {
    const mimosm_burst_format *format;
    size_t n_tx, n_rx;
    bool whiten;
    adaptive_smooth_fn *smooth;
    adaptive_interpolate_fn *interpolate;
    adaptive_scale_fn *scale;
    mimosm_rotate_fn *rotate;
    mimosm_whitener whitener;
    mimosm_ofdm *training_ofdm, *ofdm;
    adaptive_filter (*filters)[ADAPTIVE_COMBS]; /* by profile */
    size_t stride;                              /* between antennas, in the next two */
    mimosm_complex *training, *grid;            /* [n_rx][symbol][element] */
    mimosm_complex *differences;                /* of the training's repeats */
    adaptive_row *matched;                      /* [n_tx][field] what it sends, halved */
    adaptive_row *estimates;                    /* [sounding][n_rx][n_tx] */
    adaptive_row *now;                          /* [n_rx][n_tx] */
    float (*noises)[ADAPTIVE_ROW];              /* [n_rx][element] */
    float *errors;                              /* by sounding, relative to the power */

    /* Of the burst: */
    const adaptive_plan *plan;
    mimosm_complex header[ADAPTIVE_MAX_HEADER];
    size_t soundings;
    float noise[MIMOSM_ADAPTIVE_MAX_RX], power[MIMOSM_ADAPTIVE_MAX_RX];
    float snr_db[MIMOSM_ADAPTIVE_MAX_RX], level[MIMOSM_ADAPTIVE_MAX_RX]; /* before whitening */
    double frequency, doppler;                                           /* radians per symbol */
    double clock_ppm;
    double correlations[ADAPTIVE_LAGS];
    float phase_excess, pilot_energy, misfit; /* running means */

    /* Of the data symbols between two midambles: */
    size_t first_tap, taps;
    float weights[ADAPTIVE_MAX_SPACING][MIMOSM_ADAPTIVE_MAX_TX / 2][ADAPTIVE_TAPS];
    float symbol_errors[ADAPTIVE_MAX_SPACING];
};

/* After a failure too, it must be freed. */
bool mimosm_adaptive_channel_init(adaptive_channel *channel, mimosm_pool *pool,
                                  const mimosm_burst_format *format, int n_rx, bool whiten,
                                  mimosm_error *error);
void mimosm_adaptive_channel_free(const adaptive_channel *channel);

/* From the training alone: two soft bits for each element of the header, and its SNR. */
void mimosm_adaptive_channel_header(adaptive_channel *channel, const mimosm_complex *const *burst,
                                    float *soft, float *gains);
/* Takes a whole burst, once `header` holds what that has sent. */
void mimosm_adaptive_channel_begin(adaptive_channel *channel, const mimosm_complex *const *burst,
                                   const adaptive_plan *plan);
/* Gives the data symbols in turn, as mimosm_adaptive_scale writes them. */
void mimosm_adaptive_channel_next(adaptive_channel *channel, size_t index,
                                  mimosm_complex *const *rx, mimosm_complex *csi, size_t first);
/* The last of those symbols' H[element][n_rx][n_tx], on the antennas as they are. */
void mimosm_adaptive_channel_report(const adaptive_channel *channel, mimosm_complex *csi);
