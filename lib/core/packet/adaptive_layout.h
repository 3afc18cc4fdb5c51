/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What both ends of the adaptive format agree on. All of it is on the air, so it must stay as it
 * is.
 *
 * Symbols count from the header's first. A symbol's elements are its data, and then its pilots. The
 * header and the midambles are soundings: each of their symbols comes from one pair of antennas,
 * which take turns along the band. */
#pragma once

#include "sync/burst_format_private.h"

#include <gnuradio/mimosm/core/adaptive.h>
#include <gnuradio/mimosm/core/codebook.h>
#include <gnuradio/mimosm/core/ofdm.h>

enum {
    ADAPTIVE_FFT = 64,
    ADAPTIVE_PREFIX = 16,
    ADAPTIVE_SYMBOL = ADAPTIVE_FFT + ADAPTIVE_PREFIX,
    ADAPTIVE_DATA = MIMOSM_ADAPTIVE_DATA_SUBCARRIERS,
    ADAPTIVE_PILOTS = 4,
    ADAPTIVE_WIDTH = ADAPTIVE_DATA + ADAPTIVE_PILOTS,
    ADAPTIVE_REPEATS = 2,
    ADAPTIVE_MAX_SPACING = 32,
    ADAPTIVE_PILOT_PERIOD = 64, /* symbols; so long that the pilots make no spectral lines */
    ADAPTIVE_MAX_HEADER = MIMOSM_ADAPTIVE_MAX_TX / 2 * ADAPTIVE_WIDTH, /* elements */
    ADAPTIVE_MAX_PDUS = UINT8_MAX,
    ADAPTIVE_LENGTH_BYTES = 2,
    ADAPTIVE_FRAMING = ADAPTIVE_LENGTH_BYTES + 4, /* bytes around a PDU */
    ADAPTIVE_CODINGS = 11,
    ADAPTIVE_LDPC_SIZES = 14,
    /* A multilevel block. Two of them with six bits at rate 1/2 hold a third of 1,500 bytes. */
    ADAPTIVE_BLOCK_SYMBOLS = 14,
    ADAPTIVE_BLOCK = ADAPTIVE_BLOCK_SYMBOLS * ADAPTIVE_DATA,
};

/* The elements of a sounding that one antenna has: every other one along the band, or all. */
typedef enum { ADAPTIVE_EVEN, ADAPTIVE_ODD, ADAPTIVE_ALL, ADAPTIVE_COMBS } adaptive_comb;

typedef enum {
    ADAPTIVE_UNCODED,
    ADAPTIVE_CONVOLUTIONAL,
    ADAPTIVE_LDPC,
    ADAPTIVE_MULTILEVEL
} adaptive_family;

typedef struct {
    const char *name;
    adaptive_family family;
    size_t data, sent; /* the rate */
    const char *kept;  /* the puncturing of the convolutional code */
} adaptive_coding;

extern const adaptive_coding mimosm_adaptive_codings[ADAPTIVE_CODINGS];
extern const size_t mimosm_adaptive_ldpc_sizes[ADAPTIVE_LDPC_SIZES]; /* data bits */

typedef struct adaptive_layout {
    size_t n_tx, spacing, max_symbols;
    size_t pairs; /* of antennas, and so the symbols of a midamble */
    size_t header_symbols;
    size_t n_codebooks;
    mimosm_codebook *codebooks[MIMOSM_ADAPTIVE_MAX_CODEBOOKS];
    size_t most_bits;     /* of any burst's labels */
    unsigned fingerprint; /* of the arguments */
    int bins[ADAPTIVE_WIDTH];
    size_t ranks[ADAPTIVE_WIDTH]; /* each element's place along the band */
    mimosm_complex pilots[ADAPTIVE_PILOT_PERIOD][ADAPTIVE_WIDTH]; /* QPSK */
} adaptive_layout;

typedef struct {
    mimosm_adaptive_mode mode;
    size_t bytes, pdus;
    uint8_t sequence; /* of the first PDU */
} adaptive_header;

/* What a header implies. */
typedef struct {
    size_t blocks, size; /* of a block code; the latter is a place among the LDPC sizes */
    size_t coded;        /* bits */
    size_t symbol_bits;  /* of the labels in one symbol */
    size_t data_symbols; /* what they have to spare repeats the coded bits */
    size_t midambles;
    size_t symbols, samples; /* all of them; only the latter has the training */
} adaptive_plan;

/* False if the format has no such mode, or the bytes do not fit. */
bool mimosm_adaptive_plan(const mimosm_burst_format *format, mimosm_adaptive_mode mode,
                          size_t bytes, adaptive_plan *plan);
bool mimosm_adaptive_has_multilevel(const mimosm_codebook *codebook);
bool mimosm_adaptive_check(const mimosm_burst_format *format, int mtu, mimosm_error *error);

/* For the whole training, or else for one symbol. */
mimosm_ofdm *mimosm_adaptive_ofdm(const mimosm_burst_format *format, int antennas,
                                  mimosm_ofdm_direction direction, bool training,
                                  mimosm_error *error);

static inline size_t adaptive_data_symbol(const adaptive_layout *layout, size_t index)
{
    return layout->header_symbols + index + index / layout->spacing * layout->pairs;
}

/* Its first symbol. The last midamble may come early, to end the burst. */
static inline size_t adaptive_midamble(const adaptive_layout *layout, const adaptive_plan *plan,
                                       size_t index)
{
    const size_t before = (index + 1) * layout->spacing;
    return layout->header_symbols + index * layout->pairs +
           (before < plan->data_symbols ? before : plan->data_symbols);
}

/* The two of a pair swap their combs from one round of soundings to the next. */
static inline adaptive_comb adaptive_comb_of(const adaptive_layout *layout, size_t antenna,
                                             size_t round)
{
    return (antenna | 1) == layout->n_tx ? ADAPTIVE_ALL : (adaptive_comb)((antenna + round) % 2);
}

static inline size_t adaptive_sender(const adaptive_layout *layout, size_t pair, size_t round,
                                     size_t element)
{
    return 2 * pair + (2 * pair + 1 < layout->n_tx ? (layout->ranks[element] + round) % 2 : 0);
}

/* What an antenna sends on the pilots of a data symbol, times √n_tx. */
static inline const mimosm_complex *adaptive_pilots(const adaptive_layout *layout, size_t symbol,
                                                    size_t antenna)
{
    return layout->pilots[symbol % ADAPTIVE_PILOT_PERIOD] + antenna * ADAPTIVE_PILOTS;
}

/* What an antenna sends on an element of a training field. */
static inline mimosm_complex adaptive_training(const mimosm_burst_format *format, size_t field,
                                               size_t antenna, size_t element)
{
    return format->spectra[(field * format->n_tx + antenna) * ADAPTIVE_FFT +
                           (size_t)(format->adaptive->bins[element] + ADAPTIVE_FFT) % ADAPTIVE_FFT];
}
