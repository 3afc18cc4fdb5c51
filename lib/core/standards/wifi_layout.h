/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What both ends know of a frame: where its fields lie, and the order of its bits. A spectrum has
 * all 64 bins as its columns, from −32 up. */
#pragma once

#include "base/pool.h"
#include "frame/wifi_tones.h"

#include <gnuradio/mimosm/core/codebook.h>
#include <gnuradio/mimosm/core/convolutional.h>
#include <gnuradio/mimosm/core/ofdm.h>
#include <gnuradio/mimosm/core/wifi_format.h>

enum {
    WIFI_FFT = 64,
    WIFI_DC = WIFI_FFT / 2, /* the column of bin 0 */
    WIFI_GUARD = 16,
    WIFI_SYMBOL = WIFI_FFT + WIFI_GUARD,
    WIFI_STF_PERIOD = 16,
    WIFI_LEGACY_EDGE = 26, /* the highest bin */
    WIFI_HT_EDGE = 28,
    WIFI_MAX_TONES = 52,
    /* Samples from the start of a frame. */
    WIFI_LTF = 160,
    WIFI_LTF_BODY = 192,
    WIFI_SIGNAL = 320,
    WIFI_HT_STF = 560,
    WIFI_HT_LTF = 640,

    WIFI_SERVICE_BITS = 16,
    WIFI_LEGACY_SIGNAL_BITS = 18, /* both without their tails */
    WIFI_HT_SIGNAL_BITS = 42,
    WIFI_MAX_LEGACY_LENGTH = 4095,
    WIFI_MAX_SAMPLES = 109680, /* the most that the legacy signal field can announce */
    WIFI_MAX_SYMBOLS = WIFI_MAX_SAMPLES / (WIFI_FFT + WIFI_GUARD / 2),
    WIFI_MAX_WIDTH = 6,
    WIFI_MAX_GROUP_BITS = WIFI_MAX_TONES * WIFI_MAX_WIDTH * 6,
    /* Before the code, with padding and the encoder's tail. */
    WIFI_MAX_BITS = 8 * MIMOSM_WIFI_MAX_LENGTH + 2 * WIFI_MAX_GROUP_BITS,
};

typedef struct {
    bool ht;
    size_t streams, stbc;
    size_t n_tx;  /* the space-time streams */
    size_t group; /* symbols that are detected together: two with STBC */
    /* The values on a tone in those. With STBC, each stream has its first and then the conjugate of
     * its second. */
    size_t width;
    size_t bits;      /* of each value */
    size_t tones;     /* with data */
    size_t data_bits; /* per symbol */
    const char *kept; /* the puncturing */
    int edge;
    size_t guard, training_symbols;
    size_t first_data;          /* sample */
    uint32_t columns[WIFI_FFT]; /* of the data tones, padded */
} wifi_layout;

bool mimosm_wifi_check_mode(const mimosm_wifi_mode *mode, mimosm_error *error);
wifi_layout mimosm_wifi_layout(const mimosm_wifi_mode *mode);
size_t mimosm_wifi_symbols(const wifi_layout *layout, size_t length);

/* The signal fields are sent in this. */
#define WIFI_SIGNAL_MODE (&(const mimosm_wifi_mode){.legacy_rate = 6})
uint32_t mimosm_wifi_legacy_signal(const mimosm_wifi_mode *mode, size_t length);
uint64_t mimosm_wifi_ht_signal(const mimosm_wifi_mode *mode, size_t length);
/* The place of a rate among the eight, or −1. */
int mimosm_wifi_rate_index(int legacy_rate);
/* Of the lowest `count` bits, in the order of sending. */
unsigned mimosm_wifi_crc8(uint64_t bits, size_t count);

/* Spatial multiplexing of a tone's `width` values. */
mimosm_codebook *mimosm_wifi_codebook(const wifi_layout *layout, mimosm_error *error);
mimosm_convolutional *mimosm_wifi_code(mimosm_error *error);
mimosm_ofdm *mimosm_wifi_ofdm(mimosm_ofdm_direction direction, int guard, mimosm_error *error);

/* Puncturing, stream parsing, interleaving and labelling in one table. It has an entry for each bit
 * of that codebook's labels in a group: twice its place among the encoder's bits, plus 1 if it is
 * their complement. NULL if memory runs out. */
const uint16_t *mimosm_wifi_bit_order(mimosm_pool *pool, const wifi_layout *layout);

/* Adds the sequence that starts with these seven bits, the first highest. */
void mimosm_wifi_scramble(uint8_t *bytes, size_t count, unsigned start);

/* The pilot of an antenna in a data symbol, without the polarity. */
static inline int wifi_data_pilot(const wifi_layout *layout, size_t antenna, size_t symbol,
                                  size_t pilot)
{
    return wifi_pilot((int)layout->n_tx, (int)antenna, (int)(layout->ht ? symbol + pilot : pilot));
}

static inline size_t wifi_pilot_column(size_t pilot)
{
    const int column = WIFI_DC + wifi_pilot_bin((int)pilot);
    return (size_t)column;
}

/* The place of a data symbol in the sequence of polarities. */
static inline size_t wifi_polarity_of(const wifi_layout *layout, size_t symbol)
{
    return (symbol + (layout->ht ? 3 : 1)) % WIFI_SCRAMBLER_PERIOD;
}
