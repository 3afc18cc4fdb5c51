/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The fields L-SIG and HT-SIG. */
#include "standards/wifi_layout.h"

/* The place of each field's first bit. */
enum { RATE = 0, RESERVED = 4, LENGTH = 5, PARITY = 17 };
enum {
    MCS = 0,
    WIDE = 7,
    HT_LENGTH = 8,
    SMOOTHING = 24,
    NOT_SOUNDING = 25,
    HT_RESERVED = 26,
    AGGREGATE = 27,
    STBC = 28,
    LDPC = 30,
    SHORT_GUARD = 31,
    EXTENSION = 32,
    CRC = 34,
};

/* In Mb/s, by the field RATE. */
static const int rates[16] = {[8] = 48, 24, 12, 6, 54, 36, 18, 9};

static unsigned field(uint64_t bits, unsigned first, unsigned end)
{
    return (unsigned)(bits >> first) & ((1U << (end - first)) - 1);
}

unsigned mimosm_wifi_crc8(uint64_t bits, size_t count)
{
    const unsigned reflected_polynomial = 0xe0; /* of x⁸ + x² + x + 1 */
    unsigned crc = 0xff;
    for (size_t i = 0; i < count; i++)
        crc = crc >> 1 ^ ((crc ^ bits >> i) & 1 ? reflected_polynomial : 0);
    return crc ^ 0xff;
}

/* An HT frame claims as many bytes at 6 Mb/s, three to a symbol, as keep others quiet to its end.
 */
uint32_t mimosm_wifi_legacy_signal(const mimosm_wifi_mode *mode, size_t length)
{
    if (!mode->legacy_rate)
        length = 3 * ((mimosm_wifi_samples(mode, length) - WIFI_SIGNAL - 1) / WIFI_SYMBOL) - 3;
    uint32_t bits = 0;
    while (bits < 15 && rates[bits] != (mode->legacy_rate ? mode->legacy_rate : 6))
        bits++;
    bits |= (uint32_t)length << LENGTH;
    return bits | (uint32_t)__builtin_parity(bits) << PARITY;
}

uint64_t mimosm_wifi_ht_signal(const mimosm_wifi_mode *mode, size_t length)
{
    const uint64_t bits = (uint64_t)mode->mcs << MCS | (uint64_t)length << HT_LENGTH |
                          (uint64_t)mode->smoothing << SMOOTHING | 1U << NOT_SOUNDING |
                          1U << HT_RESERVED | (uint64_t)mode->aggregate << AGGREGATE |
                          (uint64_t)mode->stbc << STBC | (uint64_t)mode->short_guard << SHORT_GUARD;
    return bits | (uint64_t)mimosm_wifi_crc8(bits, CRC) << CRC;
}

bool mimosm_wifi_read_legacy_signal(uint32_t bits, mimosm_wifi_header *header)
{
    *header = (mimosm_wifi_header){
        .mode = {.legacy_rate = rates[field(bits, RATE, RESERVED)], .smoothing = true},
        .length = field(bits, LENGTH, PARITY)};
    return header->mode.legacy_rate && header->length && !field(bits, RESERVED, LENGTH) &&
           !__builtin_parity(field(bits, 0, WIFI_LEGACY_SIGNAL_BITS));
}

bool mimosm_wifi_read_ht_signal(uint64_t bits, mimosm_wifi_header *header)
{
    const mimosm_wifi_mode mode = {.mcs = (int)field(bits, MCS, WIDE),
                                   .stbc = (int)field(bits, STBC, LDPC),
                                   .short_guard = field(bits, SHORT_GUARD, EXTENSION),
                                   .aggregate = field(bits, AGGREGATE, STBC),
                                   .smoothing = field(bits, SMOOTHING, NOT_SOUNDING)};
    *header =
        (mimosm_wifi_header){mode, field(bits, HT_LENGTH, SMOOTHING), MIMOSM_WIFI_NOT_SKIPPED};
    if (mode.mcs > 31)
        header->skip = MIMOSM_WIFI_SKIP_MCS;
    else if (field(bits, WIDE, HT_LENGTH))
        header->skip = MIMOSM_WIFI_SKIP_40_MHZ;
    else if (field(bits, LDPC, SHORT_GUARD))
        header->skip = MIMOSM_WIFI_SKIP_LDPC;
    else if (field(bits, EXTENSION, CRC))
        header->skip = MIMOSM_WIFI_SKIP_EXTENSION;
    return field(bits, CRC, WIFI_HT_SIGNAL_BITS) == mimosm_wifi_crc8(bits, CRC) &&
           (mode.mcs > 31 || mimosm_wifi_check_mode(&mode, NULL)) &&
           (header->skip || header->length <= mimosm_wifi_max_length(&mode));
}
