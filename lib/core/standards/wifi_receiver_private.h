/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The receiver's stages, in their order: search, channel, tracking, detection and decoding. Once
 * the noise is known, spectra are scaled so that it is 1 on each antenna. */
#pragma once

#include "base/samples.h"
#include "channel/frequency_shift_private.h"
#include "coding/convolutional_private.h"
#include "standards/wifi_layout.h"
#include "sync/phase_fit.h"
#include "sync/repetition.h"

#include <gnuradio/mimosm/core/estimator.h>
#include <gnuradio/mimosm/core/irc.h>
#include <gnuradio/mimosm/core/large_detector.h>
#include <gnuradio/mimosm/core/wifi_receiver.h>

enum {
    WIFI_RX = MIMOSM_WIFI_MAX_ANTENNAS,
    WIFI_LEGACY_ORDERS = 3, /* their row */
    WIFI_RUN = 16,          /* symbols that go through a step together */
    /* A frame starts within these samples before and after the place where the search stops. */
    WIFI_BEFORE = 112,
    WIFI_AFTER = 64,
    WIFI_SLACK = 48, /* the most that an FFT's window moves from there, by paths and by the clock */
};

/* powers[n] = |Σ conj(taps[j])·x[n + j]|² over 64 taps, for whole vectors of n. */
typedef void wifi_match_fn(const mimosm_complex *x, const mimosm_complex *taps, size_t count,
                           float *powers);
DECLARE_KERNEL(wifi_match_fn, mimosm_wifi_match);

/* Multiplies one spectrum of each antenna, `step` apart, by a lower triangular matrix for each
 * column. `matrices` is [row][column of the matrix][column of the spectrum]. */
typedef void wifi_mix_fn(const mimosm_complex *matrices, size_t n_rx, mimosm_complex *spectra,
                         size_t step);
DECLARE_KERNEL(wifi_mix_fn, mimosm_wifi_mix);

/* What is to be taken out of a symbol. */
typedef struct {
    float phase; /* turns */
    float late;  /* the samples by which its window was late */
} wifi_drift;

/* Writes the data tones of a symbol, times the corrections, and may write 64 values. The rows of
 * `out` are WIFI_ROW apart. */
enum { WIFI_ROW = WIFI_RUN * WIFI_MAX_TONES + WIFI_FFT };
typedef void wifi_take_fn(const mimosm_wifi_receiver *rx, const wifi_layout *layout, size_t symbol,
                          bool conjugate, mimosm_complex *out);
DECLARE_KERNEL(wifi_take_fn, mimosm_wifi_take_tones);

typedef struct {
    mimosm_codebook *codebook;
    mimosm_detector *plain; /* one of these two */
    mimosm_large_detector *large;
} wifi_detector;

/* Of one symbol, on each pilot tone, summed over the antennas. */
typedef struct {
    mimosm_complex matches[WIFI_PILOTS]; /* conj(expected)·received */
    float weights[WIFI_PILOTS];          /* |expected|² */
    float energy;                        /* received, on all four */
    int shift;                           /* of its window, in samples */
} wifi_pilots;

struct mimosm_wifi_receiver {
    mimosm_pool pool;
    mimosm_wifi_receiver_config config;
    size_t n_rx;
    mimosm_condition_fn *condition;
    mimosm_sum_fn *sum;
    mimosm_rotate_fn *rotate;
    mimosm_repetition_fn *measure_repetition;
    wifi_match_fn *match;
    wifi_mix_fn *mix;
    wifi_take_fn *take_tones;
    signed char polarity[WIFI_SCRAMBLER_PERIOD];

    /* The stream. */
    mimosm_sample_line line;
    int64_t cursor;     /* the next place of the search; a whole number of cells */
    int64_t last_start; /* of a frame */
    float last_quality;
    bool finished;
    enum { WIFI_SEARCHING, WIFI_AT_TRAINING, WIFI_AT_DATA } stage;
    mimosm_wifi_counts counts;

    /* The frame at hand. */
    mimosm_wifi_frame frame;
    wifi_layout layout, signal_layout;
    int64_t aligned; /* its start, as the windows of the FFTs take it */
    double offset;   /* cycles per sample */
    mimosm_complex dc[WIFI_RX];
    float gains[WIFI_RX];       /* before the FFT */
    float corrections[WIFI_RX]; /* of those, by what the pilots show of the noise */

    /* wifi_search.c */
    mimosm_repetition repetition;
    mimosm_ofdm *fft, *inverse_fft;
    mimosm_complex training[WIFI_FFT]; /* a period of the L-LTF */
    mimosm_complex *windows;           /* [WIFI_RUN][64] */
    mimosm_complex *spectra;           /* [n_rx][WIFI_MAX_SYMBOLS][64] */
    mimosm_complex *long_training;     /* [n_rx][4][64] */
    mimosm_complex *noise;             /* [n_rx][2][64]: a sample on each tone, and zeros */

    /* wifi_channel.c */
    mimosm_complex *channel; /* [n_tx][n_rx][64] */
    mimosm_complex *reported;
    mimosm_pilot_grid *bands[2], *noise_grid;
    mimosm_estimator *smoothers[2]; /* legacy and HT */
    mimosm_irc *irc;
    mimosm_complex *identities, *irc_matrices, *whiteners;

    /* wifi_tracking.c */
    mimosm_complex expected[WIFI_PILOTS][WIFI_PILOTS][WIFI_RX]; /* [symbol mod 4][pilot] */
    wifi_pilots *pilots;
    mimosm_phase_fit fit;
    double *times, *phases; /* of the training, and then of each symbol */
    wifi_drift *drifts;

    /* wifi_detection.c */
    wifi_detector detectors[2][MIMOSM_WIFI_MAX_STREAMS][4]; /* [group][streams][bits] */
    const uint16_t *orders[4][32]; /* [stbc][mcs], and then the legacy rates */
    mimosm_complex *tones;         /* [2·n_rx][WIFI_ROW] */
    mimosm_complex *csi;           /* for a run of symbols */
    float *soft;
    int8_t *run_levels, *levels;

    /* wifi_decoding.c */
    mimosm_convolutional *code;
    uint8_t *bits, *bytes;
    uint8_t signal[WIFI_MAX_TONES]; /* the L-SIG, encoded again */
    mimosm_wifi_mpdu *mpdus;
};

enum { WIFI_SPECTRA = WIFI_MAX_SYMBOLS * WIFI_FFT }; /* between the antennas */

static inline float wifi_power(mimosm_complex x)
{
    return crealf(x) * crealf(x) + cimagf(x) * cimagf(x);
}

static inline mimosm_complex *wifi_link(const mimosm_wifi_receiver *rx, size_t r, size_t a)
{
    return rx->channel + (a * rx->n_rx + r) * WIFI_FFT;
}

bool mimosm_wifi_init_search(mimosm_wifi_receiver *rx, mimosm_error *error);
/* Moves the cursor on as far as the samples allow. True if it stops at what may be an L-STF. */
bool mimosm_wifi_search(mimosm_wifi_receiver *rx);
/* True if an L-LTF follows. Its sum and its difference are then in `channel` and `noise`. */
bool mimosm_wifi_acquire(mimosm_wifi_receiver *rx);
/* Up to WIFI_RUN spectra, of windows `period` apart from sample `first` of the frame. The antennas'
 * lie `step` apart. */
void mimosm_wifi_demodulate(mimosm_wifi_receiver *rx, int64_t first, size_t period, size_t count,
                            mimosm_complex *spectra, size_t step);

bool mimosm_wifi_init_channel(mimosm_wifi_receiver *rx, mimosm_error *error);
/* After mimosm_wifi_acquire. It also finds the noise. */
void mimosm_wifi_estimate_legacy(mimosm_wifi_receiver *rx);
/* For a frame that has no other training. */
void mimosm_wifi_finish_legacy(mimosm_wifi_receiver *rx);
/* `rate` is the frequency that is left, in radians per sample. */
void mimosm_wifi_estimate_ht(mimosm_wifi_receiver *rx, double rate);
/* Fills rows of `spectra` from `symbol` on, whitened if that is configured. */
void mimosm_wifi_load_symbols(mimosm_wifi_receiver *rx, int64_t first, size_t period, size_t symbol,
                              size_t count);

void mimosm_wifi_init_tracking(mimosm_wifi_receiver *rx);
/* Fills the spectra and drifts of the data. Returns their number, which is less than `symbols` if
 * the frame was cut short. */
size_t mimosm_wifi_track(mimosm_wifi_receiver *rx, size_t symbols);

bool mimosm_wifi_init_detection(mimosm_wifi_receiver *rx, mimosm_error *error);
void mimosm_wifi_free_detection(mimosm_wifi_receiver *rx);
/* From spectra to the decoder's `levels`. */
void mimosm_wifi_detect(mimosm_wifi_receiver *rx, const mimosm_wifi_mode *mode,
                        const wifi_layout *layout, size_t first, size_t symbols);

/* After the header: on each tone of the L-SIG, the factor that leaves only its channel. */
void mimosm_wifi_undo_signal(const mimosm_wifi_receiver *rx, mimosm_complex *factors);
/* Fills the frame's header, and its MPDUs. */
bool mimosm_wifi_decode_header(mimosm_wifi_receiver *rx);
void mimosm_wifi_decode_data(mimosm_wifi_receiver *rx);
