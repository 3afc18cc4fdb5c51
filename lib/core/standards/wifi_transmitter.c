/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "standards/wifi_layout.h"

#include <gnuradio/mimosm/core/mapper.h>
#include <gnuradio/mimosm/core/wifi_transmitter.h>

#include <complex.h>
#include <math.h>
#include <string.h>

enum { MOST = MIMOSM_WIFI_MAX_STREAMS, STF_TONES = 12 };

/* The fields that differ in their cyclic shifts, and in the number of their tones. */
typedef enum { STF, LTF_START, LEGACY, HT_STF, HT, FIELDS } field;

typedef struct {
    wifi_layout layout;
    const uint16_t *order;
    mimosm_codebook *codebook;
    mimosm_mapper *mapper;
} modulation;

struct mimosm_wifi_transmitter {
    mimosm_pool pool;
    mimosm_wifi_mode mode;
    modulation signal, data;
    mimosm_convolutional *code;
    mimosm_ofdm *preamble_ofdm, *data_ofdm;
    signed char polarity[WIFI_SCRAMBLER_PERIOD];
    mimosm_complex weights[FIELDS][MOST][WIFI_FFT]; /* the shift and the scale */
    uint8_t *bytes, *bits, *coded;

    mimosm_complex values[WIFI_MAX_WIDTH][WIFI_MAX_TONES]; /* of one group */
    mimosm_complex spectra[MOST][WIFI_FFT];                /* of the next symbol */
    mimosm_complex *out[MOST];                             /* where that goes */
};

static void fill_weights(mimosm_wifi_transmitter *tx)
{
    static const int legacy[MOST][MOST] = {{0}, {0, -4}, {0, -2, -4}, {0, -1, -2, -3}},
                     ht[MOST] = {0, -8, -4, -12};
    static const int tones[FIELDS] = {STF_TONES, 2 * WIFI_LEGACY_EDGE, 2 * WIFI_LEGACY_EDGE,
                                      STF_TONES, 2 * WIFI_HT_EDGE};
    const size_t n_tx = tx->data.layout.n_tx;
    for (field f = STF; f < FIELDS; f++) {
        for (size_t a = 0; a < n_tx; a++) {
            /* The L-LTF has one double prefix. That equals two usual symbols, the first delayed. */
            const int shift =
                (f >= HT_STF ? ht[a] : legacy[n_tx - 1][a]) + (f == LTF_START ? WIFI_GUARD : 0);
            for (int bin = -WIFI_DC; bin < WIFI_DC; bin++)
                tx->weights[f][a][WIFI_DC + bin] =
                    (mimosm_complex)(cexp(-2 * M_PI * I * bin * shift / WIFI_FFT) *
                                     sqrt(WIFI_FFT / ((double)n_tx * tones[f])));
        }
    }
}

static bool prepare(modulation *m, mimosm_pool *pool, const mimosm_wifi_mode *mode,
                    mimosm_error *error)
{
    m->layout = mimosm_wifi_layout(mode);
    m->order = mimosm_wifi_bit_order(pool, &m->layout);
    m->codebook = mimosm_wifi_codebook(&m->layout, error);
    m->mapper = m->codebook ? mimosm_mapper_create(m->codebook, error) : NULL;
    return m->mapper;
}

static bool build(mimosm_wifi_transmitter *tx, mimosm_error *error)
{
    if (!prepare(&tx->signal, &tx->pool, WIFI_SIGNAL_MODE, error) ||
        !prepare(&tx->data, &tx->pool, &tx->mode, error))
        return false;
    tx->code = mimosm_wifi_code(error);
    tx->preamble_ofdm = mimosm_wifi_ofdm(MIMOSM_OFDM_MODULATE, WIFI_GUARD, error);
    tx->data_ofdm = mimosm_wifi_ofdm(MIMOSM_OFDM_MODULATE, (int)tx->data.layout.guard, error);
    tx->bytes = mimosm_pool_alloc(&tx->pool, WIFI_MAX_BITS / 8, 1);
    tx->bits = mimosm_pool_alloc(&tx->pool, WIFI_MAX_BITS, 1);
    tx->coded = mimosm_pool_alloc(&tx->pool, WIFI_MAX_BITS, 2);
    wifi_fill_polarity(tx->polarity);
    fill_weights(tx);
    return tx->code && tx->preamble_ofdm && tx->data_ofdm && mimosm_pool_ok(&tx->pool, error);
}

mimosm_wifi_transmitter *mimosm_wifi_transmitter_create(const mimosm_wifi_mode *mode,
                                                        mimosm_error *error)
{
    mimosm_wifi_transmitter *tx =
        mimosm_wifi_check_mode(mode, error) ? mimosm_object_create(sizeof *tx, error) : NULL;
    if (!tx)
        return NULL;
    tx->mode = *mode;
    if (build(tx, error))
        return tx;
    mimosm_wifi_transmitter_destroy(tx);
    return NULL;
}

/* Sends the spectra, and clears them. Before the HT-LTF all antennas send the first. */
static void send(mimosm_wifi_transmitter *tx, field f, mimosm_ofdm *ofdm)
{
    for (size_t a = 0; a < tx->data.layout.n_tx; a++) {
        mimosm_complex weighted[WIFI_FFT];
        for (size_t k = 0; k < WIFI_FFT; k++)
            weighted[k] = tx->spectra[f == HT ? a : 0][k] * tx->weights[f][a][k];
        mimosm_ofdm_process(ofdm, &(const mimosm_complex *){weighted}, &tx->out[a], 1);
        tx->out[a] += mimosm_ofdm_samples(ofdm);
    }
    memset(tx->spectra, 0, sizeof tx->spectra);
}

static void send_short_training(mimosm_wifi_transmitter *tx, field f)
{
    static const char signs[] = "+-+--+0--++++";
    for (int i = 0; i <= STF_TONES; i++)
        if (signs[i] != '0')
            tx->spectra[0][WIFI_DC + 4 * i - 2 * STF_TONES] =
                (float)(wifi_sign(signs[i]) * M_SQRT1_2) * (1 + I);
    send(tx, f, tx->preamble_ofdm);
}

static void send_long_training(mimosm_wifi_transmitter *tx, field f, int symbol)
{
    const int edge = f == HT ? WIFI_HT_EDGE : WIFI_LEGACY_EDGE;
    for (size_t a = 0; a < tx->data.layout.n_tx; a++)
        for (int bin = -edge; bin <= edge; bin++)
            tx->spectra[a][WIFI_DC + bin] =
                (float)(wifi_training(bin) * wifi_mapping((int)a, symbol));
    send(tx, f, tx->preamble_ofdm);
}

static void map_group(mimosm_wifi_transmitter *tx, const modulation *m, const uint8_t *coded)
{
    const wifi_layout *layout = &m->layout;
    uint8_t labels[WIFI_MAX_GROUP_BITS];
    mimosm_complex *values[WIFI_MAX_WIDTH];
    for (size_t i = 0; i < layout->tones * layout->width * layout->bits; i++)
        labels[i] = coded[m->order[i] / 2] ^ m->order[i] % 2;
    for (size_t v = 0; v < WIFI_MAX_WIDTH; v++)
        values[v] = tx->values[v];
    mimosm_mapper_process(m->mapper, labels, values, layout->tones);
}

/* With STBC, a stream's values are u = d₀ and v = d₁*. Its first antenna sends u and then v*, and
 * its second −v and then u*. */
static void fill_symbol(mimosm_wifi_transmitter *tx, const wifi_layout *layout, size_t symbol,
                        mimosm_complex factor)
{
    const bool second = symbol % layout->group;
    factor *= sqrtf((float)layout->width);
    for (size_t stream = 0, a = 0; stream < layout->streams; stream++) {
        const mimosm_complex *u = tx->values[stream * layout->group],
                             *v = tx->values[(stream + 1) * layout->group - 1];
        for (size_t i = 0; i < layout->tones; i++) {
            tx->spectra[a][layout->columns[i]] = factor * (second ? conjf(v[i]) : u[i]);
            if (stream < layout->stbc)
                tx->spectra[a + 1][layout->columns[i]] = factor * (second ? conjf(u[i]) : -v[i]);
        }
        a += stream < layout->stbc ? 2 : 1;
    }
}

static void fill_pilots(mimosm_wifi_transmitter *tx, const wifi_layout *layout, size_t symbol,
                        int polarity)
{
    for (size_t a = 0; a < layout->n_tx; a++)
        for (size_t pilot = 0; pilot < WIFI_PILOTS; pilot++)
            tx->spectra[a][wifi_pilot_column(pilot)] =
                (float)(polarity * wifi_data_pilot(layout, a, symbol, pilot));
}

static void send_signal(mimosm_wifi_transmitter *tx, uint64_t bits, size_t count,
                        mimosm_complex factor)
{
    const wifi_layout *layout = &tx->signal.layout;
    for (size_t i = 0; i < count; i++)
        tx->bits[i] = bits >> i & 1;
    mimosm_convolutional_encode(tx->code, tx->bits, count, tx->coded);
    for (size_t done = 0; done < count; done += layout->data_bits) {
        map_group(tx, &tx->signal, tx->coded + 2 * done);
        fill_symbol(tx, layout, 0, factor);
        fill_pilots(tx, layout, 0, 1);
        send(tx, LEGACY, tx->preamble_ofdm);
    }
}

static void send_data(mimosm_wifi_transmitter *tx, const uint8_t *bytes, size_t length,
                      unsigned scrambler)
{
    const wifi_layout *layout = &tx->data.layout;
    const size_t symbols = mimosm_wifi_symbols(layout, length), count = symbols * layout->data_bits,
                 padded = (count + 7) / 8;
    memset(tx->bytes, 0, padded);
    memcpy(tx->bytes + WIFI_SERVICE_BITS / 8, bytes, length);
    mimosm_wifi_scramble(tx->bytes, padded, scrambler);
    for (size_t i = 0; i < count; i++)
        tx->bits[i] = tx->bytes[i / 8] >> i % 8 & 1;
    memset(tx->bits + WIFI_SERVICE_BITS + 8 * length, 0, MIMOSM_CONVOLUTIONAL_TAIL);
    mimosm_convolutional_encode(tx->code, tx->bits, count, tx->coded);
    for (size_t symbol = 0; symbol < symbols; symbol++) {
        if (symbol % layout->group == 0)
            map_group(tx, &tx->data, tx->coded + 2 * symbol * layout->data_bits);
        fill_symbol(tx, layout, symbol, 1);
        fill_pilots(tx, layout, symbol, tx->polarity[wifi_polarity_of(layout, symbol)]);
        send(tx, layout->ht ? HT : LEGACY, tx->data_ofdm);
    }
}

void mimosm_wifi_transmitter_process(mimosm_wifi_transmitter *transmitter, const uint8_t *bytes,
                                     size_t length, unsigned scrambler, mimosm_complex *const *tx)
{
    const wifi_layout *layout = &transmitter->data.layout;
    const mimosm_wifi_mode *mode = &transmitter->mode;
    memcpy(transmitter->out, tx, layout->n_tx * sizeof *tx);
    send_short_training(transmitter, STF);
    send_short_training(transmitter, STF);
    send_long_training(transmitter, LTF_START, 0);
    send_long_training(transmitter, LEGACY, 0);
    send_signal(transmitter, mimosm_wifi_legacy_signal(mode, length), WIFI_LEGACY_SIGNAL_BITS, 1);
    if (layout->ht) {
        send_signal(transmitter, mimosm_wifi_ht_signal(mode, length), WIFI_HT_SIGNAL_BITS, I);
        send_short_training(transmitter, HT_STF);
    }
    for (size_t symbol = 0; symbol < layout->training_symbols; symbol++)
        send_long_training(transmitter, HT, (int)symbol);
    send_data(transmitter, bytes, length, scrambler);
}

void mimosm_wifi_transmitter_destroy(mimosm_wifi_transmitter *transmitter)
{
    if (!transmitter)
        return;
    mimosm_mapper_destroy(transmitter->signal.mapper);
    mimosm_mapper_destroy(transmitter->data.mapper);
    mimosm_codebook_destroy(transmitter->signal.codebook);
    mimosm_codebook_destroy(transmitter->data.codebook);
    mimosm_convolutional_destroy(transmitter->code);
    mimosm_ofdm_destroy(transmitter->preamble_ofdm);
    mimosm_ofdm_destroy(transmitter->data_ofdm);
    mimosm_object_destroy(transmitter);
}
