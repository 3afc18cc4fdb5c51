/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From the signal fields to a header, and from the data to MPDUs. */
#include "base/bits.h"
#include "standards/wifi_receiver_private.h"

/* The L-SIG, and the two symbols that tell the formats apart. */
enum { SIGNAL_SYMBOLS = 3 };

/* The deviation in radians of a symbol's phase from the line through the L-LTF and the L-SIG. */
static const float phase_doubt = 0.3F;

/* hᴴy */
static mimosm_complex matched(const mimosm_wifi_receiver *rx, size_t symbol, size_t column)
{
    mimosm_complex sum = 0;
    for (size_t r = 0; r < rx->n_rx; r++)
        sum += conjf(wifi_link(rx, r, 0)[column]) *
               rx->spectra[r * WIFI_SPECTRA + symbol * WIFI_FFT + column];
    return sum;
}

/* Its angle is twice that of the axis on which a symbol of BPSK lies. */
static double complex squared(const mimosm_wifi_receiver *rx, size_t symbol)
{
    double complex sum = 0;
    for (size_t i = 0; i < rx->signal_layout.tones; i++) {
        const double complex z = matched(rx, symbol, rx->signal_layout.columns[i]);
        sum += z * z;
    }
    return sum;
}

/* In radians, from the symbol's pilots and what is expected. */
static double phase_of(const mimosm_wifi_receiver *rx, size_t symbol, double expected)
{
    double complex sum = cexp(I * expected) / (phase_doubt * phase_doubt);
    for (int pilot = 0; pilot < WIFI_PILOTS; pilot++)
        sum += 2. * wifi_pilot(1, 0, pilot) * matched(rx, symbol, wifi_pilot_column(pilot));
    return carg(sum);
}

static uint64_t decode_signal(mimosm_wifi_receiver *rx, size_t first, size_t count)
{
    const size_t symbols = (count + MIMOSM_CONVOLUTIONAL_TAIL) / rx->signal_layout.data_bits;
    mimosm_wifi_detect(rx, WIFI_SIGNAL_MODE, &rx->signal_layout, first, symbols);
    mimosm_convolutional_decode(rx->code, rx->levels, count, rx->bits);
    uint64_t bits = 0;
    for (size_t i = 0; i < count; i++)
        bits |= (uint64_t)rx->bits[i] << i;
    return bits;
}

/* After an L-SIG of 6 Mb/s, HT turns the next two symbols onto the imaginary axis, and VHT only the
 * second. */
bool mimosm_wifi_decode_header(mimosm_wifi_receiver *rx)
{
    const double since_training = WIFI_SIGNAL + WIFI_GUARD - (WIFI_LTF_BODY + WIFI_FFT / 2.);
    mimosm_wifi_header *header = &rx->frame.header;
    mimosm_wifi_load_symbols(rx, WIFI_SIGNAL + WIFI_GUARD, WIFI_SYMBOL, 0, SIGNAL_SYMBOLS);
    const double first = carg(squared(rx, 0)) / 2;
    rx->drifts[0] = (wifi_drift){(float)(first / (2 * M_PI)), 0};
    if (!mimosm_wifi_read_legacy_signal((uint32_t)decode_signal(rx, 0, WIFI_LEGACY_SIGNAL_BITS),
                                        header))
        return false;
    mimosm_convolutional_encode(rx->code, rx->bits, WIFI_LEGACY_SIGNAL_BITS, rx->signal);
    if (header->mode.legacy_rate != 6)
        return true;
    bool imaginary[SIGNAL_SYMBOLS];
    for (size_t s = 1; s < SIGNAL_SYMBOLS; s++) {
        const double phase =
            phase_of(rx, s, first * (1 + (double)s * WIFI_SYMBOL / since_training / 2));
        imaginary[s] = creal(squared(rx, s) * cexp(-2 * I * phase)) < 0;
        rx->drifts[s] = (wifi_drift){(float)(phase / (2 * M_PI) + 0.25), 0};
    }
    mimosm_wifi_header ht;
    if (imaginary[1] && mimosm_wifi_read_ht_signal(decode_signal(rx, 1, WIFI_HT_SIGNAL_BITS), &ht))
        *header = ht;
    else if (imaginary[1] && imaginary[2])
        return false;
    else if (imaginary[2] && header->length % 3 == 0)
        header->skip = MIMOSM_WIFI_SKIP_VHT;
    return true;
}

void mimosm_wifi_undo_signal(const mimosm_wifi_receiver *rx, mimosm_complex *factors)
{
    const uint16_t *order = rx->orders[WIFI_LEGACY_ORDERS][0];
    const mimosm_complex back = cexpf(-2 * (float)M_PI * I * rx->drifts[0].phase);
    for (size_t i = 0; i < rx->signal_layout.tones; i++)
        factors[rx->signal_layout.columns[i]] = rx->signal[order[i] / 2] ? back : -back;
    for (int pilot = 0; pilot < WIFI_PILOTS; pilot++)
        factors[wifi_pilot_column(pilot)] = back * (float)wifi_pilot(1, 0, pilot);
}

/* The SERVICE field is zeros, so its first bits are the scrambler's own. */
static void descramble(mimosm_wifi_receiver *rx, size_t count)
{
    const uint64_t lowest_first = UINT64_C(0x0102040810204080);
    for (size_t i = 0; i < count; i++)
        rx->bytes[i] = (uint8_t)(load_eight_bits(rx->bits + 8 * i) * lowest_first >> 56);
    mimosm_wifi_scramble(rx->bytes, count, pack_eight_bits(rx->bits) >> 1);
}

void mimosm_wifi_decode_data(mimosm_wifi_receiver *rx)
{
    enum { SERVICE = WIFI_SERVICE_BITS / 8 };
    mimosm_wifi_frame *frame = &rx->frame;
    const mimosm_wifi_mode *mode = &frame->header.mode;
    const size_t all = mimosm_wifi_symbols(&rx->layout, frame->header.length),
                 symbols = mimosm_wifi_track(rx, all);
    /* The first MPDUs of an A-MPDU that was cut short may still be good. */
    if (!symbols || (symbols < all && !mode->aggregate)) {
        frame->bad = 1;
        return;
    }
    const size_t count = symbols < all
                             ? (symbols * rx->layout.data_bits - MIMOSM_CONVOLUTIONAL_TAIL) / 8
                             : SERVICE + frame->header.length;
    mimosm_wifi_detect(rx, mode, &rx->layout, 0, symbols);
    mimosm_convolutional_decode(rx->code, rx->levels, 8 * count, rx->bits);
    descramble(rx, count);
    frame->mpdus = rx->mpdus;
    frame->good = mimosm_wifi_split(rx->bytes + SERVICE, count - SERVICE, mode->aggregate,
                                    rx->mpdus, &frame->bad);
    frame->bad += symbols < all && !frame->bad;
}
