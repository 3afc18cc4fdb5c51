/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The FCS, and the delimiters of an A-MPDU. */
#include "base/crc32.h"
#include "standards/wifi_layout.h"

#include <string.h>

enum { WORD = 4, FCS = WORD, DELIMITER = WORD, SIGNATURE = 0x4e, MAX_IN_AGGREGATE = 4095 };

static uint32_t fcs_of(mimosm_wifi_mpdu mpdu) { return mimosm_crc32(mpdu.data, mpdu.size); }

static uint32_t read_word(const uint8_t *from)
{
    return from[0] | from[1] << 8 | from[2] << 16 | (uint32_t)from[3] << 24;
}

static void write_word(uint8_t *to, uint32_t word)
{
    for (size_t i = 0; i < WORD; i++)
        to[i] = (uint8_t)(word >> 8 * i);
}

/* For its first 16 bits: four that are reserved, and the length. */
static uint32_t delimiter(uint32_t head)
{
    return head | mimosm_wifi_crc8(head, 16) << 16 | (uint32_t)SIGNATURE << 24;
}

static size_t whole_words(size_t bytes) { return (bytes + WORD - 1) / WORD * WORD; }

size_t mimosm_wifi_max_mpdu(const mimosm_wifi_mode *mode)
{
    return (mode->aggregate ? MAX_IN_AGGREGATE : mimosm_wifi_max_length(mode)) - FCS;
}

size_t mimosm_wifi_append(const mimosm_wifi_mode *mode, uint8_t *bytes, size_t length,
                          mimosm_wifi_mpdu mpdu)
{
    const size_t first = mode->aggregate ? whole_words(length) + DELIMITER : 0;
    if (!mpdu.size || mpdu.size > mimosm_wifi_max_mpdu(mode) || (length && !mode->aggregate) ||
        first + mpdu.size + FCS > mimosm_wifi_max_length(mode))
        return 0;
    if (mode->aggregate) {
        memset(bytes + length, 0, whole_words(length) - length);
        write_word(bytes + first - DELIMITER, delimiter((uint32_t)(mpdu.size + FCS) << 4));
    }
    memcpy(bytes + first, mpdu.data, mpdu.size);
    write_word(bytes + first + mpdu.size, fcs_of(mpdu));
    return first + mpdu.size + FCS;
}

static bool take(const uint8_t *bytes, size_t length, mimosm_wifi_mpdu *good)
{
    if (length <= FCS ||
        fcs_of((mimosm_wifi_mpdu){bytes, length - FCS}) != read_word(bytes + length - FCS))
        return false;
    *good = (mimosm_wifi_mpdu){bytes, length - FCS};
    return true;
}

size_t mimosm_wifi_split(const uint8_t *bytes, size_t length, bool aggregate,
                         mimosm_wifi_mpdu *good, size_t *bad)
{
    size_t count = !aggregate && take(bytes, length, good);
    *bad = !aggregate && length && !count;
    bool lost = false;
    for (size_t at = DELIMITER; aggregate && at <= length; at += DELIMITER) {
        const uint32_t word = read_word(bytes + at - DELIMITER);
        const size_t size = word >> 4 & MAX_IN_AGGREGATE;
        const bool valid = word == delimiter(word & 0xffff) && size <= length - at;
        *bad += !valid && !lost;
        lost = !valid;
        if (!valid || !size)
            continue;
        if (take(bytes + at, size, good + count))
            count++;
        else
            ++*bad;
        at += whole_words(size);
    }
    return count;
}
