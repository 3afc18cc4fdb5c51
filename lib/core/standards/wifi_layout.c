/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "standards/wifi_layout.h"

#include "base/check.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { RATES = 8, OVERHEAD_BITS = WIFI_SERVICE_BITS + MIMOSM_CONVOLUTIONAL_TAIL };

typedef struct {
    size_t bits;
    size_t rate; /* the code's is rate/(rate + 1) */
} scheme;

static const int legacy_rates[RATES] = {6, 9, 12, 18, 24, 36, 48, 54};
static const scheme legacy_schemes[RATES] = {{1, 1}, {1, 3}, {2, 1}, {2, 3},
                                             {4, 1}, {4, 3}, {6, 2}, {6, 3}};
static const scheme ht_schemes[RATES] = {{1, 1}, {2, 1}, {2, 3}, {4, 1},
                                         {4, 3}, {6, 2}, {6, 3}, {6, 5}};

int mimosm_wifi_rate_index(int legacy_rate)
{
    for (int i = 0; i < RATES; i++)
        if (legacy_rates[i] == legacy_rate)
            return i;
    return -1;
}

int mimosm_wifi_streams(const mimosm_wifi_mode *mode)
{
    return mode->legacy_rate ? 1 : mode->mcs / RATES + 1;
}

bool mimosm_wifi_check_mode(const mimosm_wifi_mode *mode, mimosm_error *error)
{
    if (!mimosm_check_given(error, "mode", mode))
        return false;
    if (mode->legacy_rate && mimosm_wifi_rate_index(mode->legacy_rate) < 0)
        return mimosm_fail(error,
                           "legacy_rate must be 6, 9, 12, 18, 24, 36, 48 or 54 Mb/s, or 0 for an "
                           "HT frame; not %d",
                           mode->legacy_rate);
    if (!mimosm_check_int(error, "mcs", mode->mcs, 0, 31))
        return false;
    if (mode->legacy_rate && (mode->mcs || mode->stbc || mode->short_guard || mode->aggregate))
        return mimosm_fail(error, "mcs, stbc, short_guard and aggregate are for HT frames, so "
                                  "legacy_rate must be 0 with them");
    const int streams = mimosm_wifi_streams(mode), spare = MIMOSM_WIFI_MAX_STREAMS - streams,
              most = streams < spare ? streams : spare;
    return (mode->stbc >= 0 && mode->stbc <= most) ||
           mimosm_fail(error, "stbc must be from 0 to %d with mcs %d, not %d", most, mode->mcs,
                       mode->stbc);
}

wifi_layout mimosm_wifi_layout(const mimosm_wifi_mode *mode)
{
    static const char *const kept[] = {NULL, "11", "1110", "111001", NULL, "1110011001"};
    const bool ht = !mode->legacy_rate;
    const scheme own =
        ht ? ht_schemes[mode->mcs % RATES]
           : legacy_schemes[(size_t)mimosm_wifi_rate_index(mode->legacy_rate) % RATES];
    wifi_layout layout = {.ht = ht,
                          .streams = (size_t)mimosm_wifi_streams(mode),
                          .stbc = (size_t)mode->stbc,
                          .group = mode->stbc ? 2 : 1,
                          .bits = own.bits,
                          .kept = kept[own.rate],
                          .edge = ht ? WIFI_HT_EDGE : WIFI_LEGACY_EDGE,
                          .guard = mode->short_guard ? WIFI_GUARD / 2 : WIFI_GUARD};
    for (int bin = -layout.edge; bin <= layout.edge; bin++)
        if (bin && abs(bin) != wifi_pilot_bin(2) && abs(bin) != wifi_pilot_bin(3))
            layout.columns[layout.tones++] = (uint32_t)(WIFI_DC + bin);
    layout.n_tx = layout.streams + layout.stbc;
    layout.width = layout.streams * layout.group;
    layout.data_bits = layout.tones * layout.streams * own.bits * own.rate / (own.rate + 1);
    layout.training_symbols = ht ? (size_t)wifi_training_symbols((int)layout.n_tx) : 0;
    layout.first_data =
        ht ? WIFI_HT_LTF + WIFI_SYMBOL * layout.training_symbols : WIFI_SIGNAL + WIFI_SYMBOL;
    return layout;
}

size_t mimosm_wifi_symbols(const wifi_layout *layout, size_t length)
{
    const size_t each = layout->group * layout->data_bits;
    return length ? layout->group * ((8 * length + OVERHEAD_BITS + each - 1) / each) : 0;
}

double mimosm_wifi_rate_mbps(const mimosm_wifi_mode *mode)
{
    const wifi_layout layout = mimosm_wifi_layout(mode);
    return 1e-6 * MIMOSM_WIFI_SAMP_RATE * (double)layout.data_bits /
           (double)(WIFI_FFT + layout.guard);
}

size_t mimosm_wifi_samples(const mimosm_wifi_mode *mode, size_t length)
{
    const wifi_layout layout = mimosm_wifi_layout(mode);
    return layout.first_data + mimosm_wifi_symbols(&layout, length) * (WIFI_FFT + layout.guard);
}

size_t mimosm_wifi_max_length(const mimosm_wifi_mode *mode)
{
    const wifi_layout layout = mimosm_wifi_layout(mode);
    const size_t groups =
        (WIFI_MAX_SAMPLES - layout.first_data) / (WIFI_FFT + layout.guard) / layout.group;
    const size_t fit = (groups * layout.group * layout.data_bits - OVERHEAD_BITS) / 8,
                 most = layout.ht ? MIMOSM_WIFI_MAX_LENGTH : WIFI_MAX_LEGACY_LENGTH;
    return fit < most ? fit : most;
}

mimosm_codebook *mimosm_wifi_codebook(const wifi_layout *layout, mimosm_error *error)
{
    static const char *const sets[] = {"bpsk", "qpsk", "16qam", "64qam"};
    char name[48];
    (void)snprintf(name, sizeof name, "smx-%zutx-%s", layout->width, sets[layout->bits / 2]);
    return mimosm_codebook_create(name, error);
}

mimosm_convolutional *mimosm_wifi_code(mimosm_error *error)
{
    return mimosm_convolutional_create(
        &(mimosm_convolutional_config){.generators = {0133, 0171}, .max_bits = WIFI_MAX_BITS},
        error);
}

mimosm_ofdm *mimosm_wifi_ofdm(mimosm_ofdm_direction direction, int guard, mimosm_error *error)
{
    return mimosm_ofdm_create(&(mimosm_ofdm_config){direction, 1, WIFI_FFT, &guard, 1, NULL, 0, 0},
                              error);
}

/* Where the interleaver puts bit k of a stream's symbol. `s` is the bits of an axis. */
static size_t interleaved(const wifi_layout *layout, size_t s, size_t stream, size_t k)
{
    static const size_t rotations[MIMOSM_WIFI_MAX_STREAMS] = {0, 22, 11, 33}; /* tones */
    const size_t n = layout->tones * layout->bits, columns = layout->ht ? 13 : 16;
    const size_t i = n / columns * (k % columns) + k / columns;
    const size_t j = s * (i / s) + (i + n - columns * i / n) % s;
    return (j + n - rotations[stream] * layout->bits) % n;
}

/* Our labels are the complement of the standard's, and alternate between the axes. */
const uint16_t *mimosm_wifi_bit_order(mimosm_pool *pool, const wifi_layout *layout)
{
    const size_t bits = layout->bits, s = (bits + 1) / 2, label = layout->width * bits,
                 per_symbol = layout->tones * layout->streams * bits, period = strlen(layout->kept);
    uint16_t *order = mimosm_pool_alloc(pool, layout->tones * label, sizeof *order);
    for (size_t place = 0, sent = 0; order && sent < layout->group * per_symbol; place++) {
        if (layout->kept[place % period] != '1')
            continue;
        const size_t second = sent / per_symbol, dealt = sent++ % per_symbol,
                     stream = dealt / s % layout->streams;
        const size_t r =
            interleaved(layout, s, stream, dealt / s / layout->streams * s + dealt % s);
        const size_t index_bit = 2 * (r % s) + r % bits / s;
        const bool conjugated = second && index_bit == 1;
        order[(r / bits + 1) * label - 1 -
              (index_bit * layout->width + stream * layout->group + second)] =
            (uint16_t)(2 * place + !conjugated);
    }
    return order;
}

/* Whole bytes of the sequence obey the recurrence of its bits. */
void mimosm_wifi_scramble(uint8_t *bytes, size_t count, unsigned start)
{
    uint64_t next = 0; /* seven bytes */
    for (unsigned bit = 0; bit < 56; bit++, start = wifi_scrambler_step(start))
        next |= (uint64_t)(start >> 6 & 1) << bit;
    for (size_t i = 0; i < count; i++) {
        bytes[i] ^= (uint8_t)next;
        next = next >> 8 | ((next ^ next >> 24) & 0xff) << 48;
    }
}
