/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The known values of an 802.11n frame at 20 MHz. IEEE 802.11-2016, clause 19. */
#pragma once

enum { WIFI_PILOTS = 4, WIFI_SCRAMBLER_PERIOD = 127 };

static inline int wifi_sign(char c) { return c == '+' ? 1 : -1; }

/* The HT-LTF. The legacy one is the same on bins −26..26. */
static inline int wifi_training(int bin)
{
    static const char signs[] = "++++--++-+-++++++--++-+-++++"
                                "0"
                                "+--++-+-+-----++--+-+-++++--";
    return bin == 0 || bin < -28 || bin > 28 ? 0 : wifi_sign(signs[bin + 28]);
}

static inline int wifi_training_symbols(int n_tx) { return n_tx == 3 ? 4 : n_tx; }

/* An antenna's factor on one of those symbols. */
static inline int wifi_mapping(int antenna, int symbol)
{
    return (symbol + 3 - antenna) % 4 == 0 ? -1 : 1;
}

static inline int wifi_pilot_bin(int pilot) { return 14 * pilot - 21; }

/* Without the polarity. The pattern turns by one place with each HT data symbol. */
static inline int wifi_pilot(int n_tx, int antenna, int place)
{
    static const char signs[4][4][5] = {
        {"+++-"}, {"++--", "+--+"}, {"++--", "+-+-", "-++-"}, {"+++-", "++-+", "+-++", "-+++"}};
    return wifi_sign(signs[n_tx - 1][antenna][place % WIFI_PILOTS]);
}

/* The last seven bits of the scrambler's sequence, the newest lowest, after one more. */
static inline unsigned wifi_scrambler_step(unsigned state)
{
    return (state << 1 | ((state >> 6 ^ state >> 3) & 1)) & 0x7f;
}

/* The pilots' polarity, from the legacy signal field on. */
static inline void wifi_fill_polarity(signed char polarity[WIFI_SCRAMBLER_PERIOD])
{
    for (unsigned i = 0, state = 0x7f; i < WIFI_SCRAMBLER_PERIOD; i++) {
        state = wifi_scrambler_step(state);
        polarity[i] = state & 1 ? -1 : 1;
    }
}
