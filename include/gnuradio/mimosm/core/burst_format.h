/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A burst as it goes over the air: training, then a header, then the payload.
 *
 * The training has a field for each transmit antenna. A field is a guard and then `repeats` copies
 * of one period, all cyclic. A receiver finds it by that repetition, and needs nothing else. */
#pragma once

#include <gnuradio/mimosm/core/channel_stats.h>
#include <gnuradio/mimosm/core/pilot_grid.h>

MIMOSM_BEGIN_C

enum { MIMOSM_MAX_BURST_ANTENNAS = 16, MIMOSM_BURST_PROFILES = 4 };

typedef struct {
    int n_tx;
    int fft_size, prefix; /* 32..4096, and 4..fft_size/2 */
    int header_symbols, data_symbols;
    const int *subcarriers; /* all bins in use, rising */
    size_t n_subcarriers;
    const int *pilots; /* those of them that carry a pilot in every symbol */
    size_t n_pilots;
    /* The next two are on the scale of one antenna's data, so 1 is as strong as that.
     * One for each pilot, sent by all antennas alike. NULL gives each antenna a sequence. */
    const mimosm_complex_double *pilot_values;
    /* One for each subcarrier, the same in all fields. NULL gives each field a sequence. */
    const mimosm_complex_double *training;
    int guard, repeats; /* prefix..fft_size samples, and 2..16 */
    bool in_turn;       /* each antenna has a field to itself; otherwise all send orthogonal ones */
} mimosm_ofdm_burst;

/* One carrier with root-raised-cosine pulses. The antennas train in turn. Each block of the payload
 * starts with a reference symbol from each antenna, as CB-DFB takes it. */
typedef struct {
    int n_tx;
    int samples_per_symbol; /* 3..16 */
    double rolloff;         /* 0.2..1 */
    int header, block, blocks;
    int period, guard, repeats;            /* of the training, in symbols */
    const mimosm_complex_double *training; /* one period; NULL gives each field a sequence */
} mimosm_carrier_burst;

/* It belongs to its mimosm_burst_format. */
typedef struct {
    const mimosm_pilot_grid *grid; /* its subcarrier spacing is in cycles per sample */
    int n_tx, training_symbols;
    size_t header, payload;        /* channel uses; together the grid's data */
    size_t length;                 /* samples */
    size_t least_padding;          /* samples that a detector needs beyond a very short burst */
    int fft_size;                  /* 0 on one carrier */
    const int *prefixes;           /* for each symbol of OFDM */
    int samples_per_symbol, block; /* 0 with OFDM */
    size_t max_length;             /* of any burst; only in an adaptive format above `length` */
    int midamble_spacing;          /* 0 unless it is adaptive */
} mimosm_burst_format_values;

typedef struct mimosm_burst_format mimosm_burst_format;

MIMOSM_API mimosm_burst_format *mimosm_burst_format_ofdm(const mimosm_ofdm_burst *config,
                                                         mimosm_error *error);
MIMOSM_API mimosm_burst_format *
mimosm_burst_format_single_carrier(const mimosm_carrier_burst *config, mimosm_error *error);
MIMOSM_API const mimosm_burst_format_values *
mimosm_burst_format_get(const mimosm_burst_format *format);

/* Statistics for what the burst detector puts out: equal paths about the middle of the prefix, over
 * a span that doubles with `index`, which is below MIMOSM_BURST_PROFILES. Writes the delays in
 * samples, and returns their number. */
MIMOSM_API size_t mimosm_burst_format_delays(const mimosm_burst_format *format, unsigned index,
                                             double delays[MIMOSM_MAX_PATHS]);

MIMOSM_API void mimosm_burst_format_destroy(mimosm_burst_format *format);

MIMOSM_END_C
