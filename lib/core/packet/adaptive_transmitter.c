/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "base/crc32.h"
#include "packet/adaptive_coder.h"

#include <gnuradio/mimosm/core/mapper.h>

#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* Data symbols up to which PDUs share a burst. More would save under 3%, and delay the first. */
enum { SHARED_SYMBOLS = 256 };

struct mimosm_adaptive_transmitter {
    mimosm_pool pool;
    const mimosm_burst_format *format;
    size_t mtu;
    adaptive_coder coder;
    mimosm_ofdm *ofdm;
    mimosm_mapper *mappers[MIMOSM_ADAPTIVE_MAX_CODEBOOKS];
    mimosm_complex *training[MIMOSM_ADAPTIVE_MAX_TX]; /* samples */
    mimosm_complex *symbol[MIMOSM_ADAPTIVE_MAX_TX];   /* elements */
    uint8_t *bytes, *labels;
    adaptive_header header; /* of the burst so far */
    adaptive_plan plan;
};

static bool build(mimosm_adaptive_transmitter *t, mimosm_error *error)
{
    const mimosm_burst_format *format = t->format;
    const size_t n = format->n_tx, symbols = n * ADAPTIVE_REPEATS;
    t->bytes = mimosm_pool_alloc(&t->pool, UINT16_MAX, 1);
    t->labels = mimosm_pool_alloc(&t->pool, format->adaptive->most_bits, 1);
    for (size_t a = 0; a < n; a++) {
        t->training[a] = mimosm_pool_alloc(&t->pool, n * format->field, sizeof **t->training);
        t->symbol[a] = mimosm_pool_alloc(&t->pool, symbols * ADAPTIVE_WIDTH, sizeof **t->symbol);
    }
    if (!mimosm_adaptive_coder_init(&t->coder, &t->pool, format, 0, error))
        return false;
    for (size_t a = 0; a < n; a++)
        for (size_t i = 0; i < symbols * ADAPTIVE_WIDTH; i++)
            t->symbol[a][i] = adaptive_training(format, i / ADAPTIVE_WIDTH / ADAPTIVE_REPEATS, a,
                                                i % ADAPTIVE_WIDTH);
    mimosm_ofdm *once = mimosm_adaptive_ofdm(format, (int)n, MIMOSM_OFDM_MODULATE, true, error);
    if (!once)
        return false;
    mimosm_ofdm_process(once, (const mimosm_complex *const *)t->symbol, t->training, 1);
    mimosm_ofdm_destroy(once);
    t->ofdm = mimosm_adaptive_ofdm(format, (int)n, MIMOSM_OFDM_MODULATE, false, error);
    return t->ofdm;
}

mimosm_adaptive_transmitter *
mimosm_adaptive_transmitter_create(const mimosm_adaptive_transmitter_config *config,
                                   mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_adaptive_check(config->format, config->mtu, error))
        return NULL;
    mimosm_adaptive_transmitter *transmitter = mimosm_object_create(sizeof *transmitter, error);
    if (!transmitter)
        return NULL;
    transmitter->format = config->format;
    transmitter->mtu = (size_t)config->mtu;
    if (build(transmitter, error))
        return transmitter;
    mimosm_adaptive_transmitter_destroy(transmitter);
    return NULL;
}

static bool find_mode(const mimosm_burst_format *format, const char *codebook, const char *coding,
                      mimosm_adaptive_mode *mode, mimosm_error *error)
{
    const char *name;
    unsigned i = 0;
    while ((name = mimosm_adaptive_codebook(format, i)) && strcasecmp(name, codebook) != 0)
        i++;
    if (!name)
        return mimosm_fail(error,
                           "codebook \"%.40s\" is not among format.codebooks, from which a header "
                           "chooses. Give it to burst_format.adaptive at both ends",
                           codebook);
    mode->codebook = (int)i;
    char listed[256] = "";
    for (i = 0; (name = mimosm_adaptive_coding(i)) && strcasecmp(name, coding) != 0; i++)
        (void)snprintf(listed + strlen(listed), sizeof listed - strlen(listed), "%s, ", name);
    mode->coding = (int)i;
    return name || mimosm_fail(error, "coding must be one of %snot \"%.40s\"", listed, coding);
}

bool mimosm_adaptive_transmitter_prepare(mimosm_adaptive_transmitter *t, const char *codebook,
                                         const char *coding, mimosm_adaptive_mode *mode,
                                         mimosm_error *error)
{
    mimosm_adaptive_mode found = {0};
    if (!mimosm_check_given(error, "codebook", codebook) ||
        !mimosm_check_given(error, "coding", coding) ||
        !find_mode(t->format, codebook, coding, &found, error))
        return false;
    const mimosm_codebook *book = t->format->adaptive->codebooks[found.codebook];
    if (mimosm_adaptive_codings[found.coding].family == ADAPTIVE_MULTILEVEL &&
        !mimosm_adaptive_has_multilevel(book))
        return mimosm_fail(error, "coding %s needs a codebook of one slot and 2 to 8 bits, not %s",
                           coding, codebook);
    adaptive_plan plan = {0};
    if (!mimosm_adaptive_plan(t->format, found, t->mtu + ADAPTIVE_FRAMING, &plan))
        return mimosm_fail(error,
                           "a PDU of the mtu, %zu bytes, takes %zu symbols with %s and %s, and the "
                           "format's max_symbols is %zu",
                           t->mtu, plan.data_symbols, codebook, coding,
                           t->format->adaptive->max_symbols);
    if (!t->mappers[found.codebook])
        t->mappers[found.codebook] = mimosm_mapper_create(book, error);
    if (!t->mappers[found.codebook] || !mimosm_adaptive_coder_prepare(&t->coder, found, error))
        return false;
    *mode = found;
    return true;
}

bool mimosm_adaptive_transmitter_append(mimosm_adaptive_transmitter *t, mimosm_adaptive_mode mode,
                                        mimosm_adaptive_pdu pdu)
{
    adaptive_header *header = &t->header;
    const size_t bytes = header->bytes + pdu.size + ADAPTIVE_FRAMING;
    adaptive_plan plan;
    if (pdu.size > t->mtu || !mimosm_adaptive_plan(t->format, mode, bytes, &plan))
        return false;
    if (header->pdus &&
        (header->pdus == ADAPTIVE_MAX_PDUS || plan.data_symbols > SHARED_SYMBOLS ||
         mode.codebook != header->mode.codebook || mode.coding != header->mode.coding))
        return false;
    uint8_t *to = t->bytes + header->bytes;
    to[0] = (uint8_t)(pdu.size >> 8);
    to[1] = (uint8_t)pdu.size;
    if (pdu.size)
        memcpy(to + ADAPTIVE_LENGTH_BYTES, pdu.data, pdu.size);
    const size_t covered = ADAPTIVE_LENGTH_BYTES + pdu.size;
    const uint32_t crc = mimosm_crc32(to, covered);
    for (size_t i = 0; i < sizeof crc; i++)
        to[covered + i] = (uint8_t)(crc >> 8 * i);
    *header = (adaptive_header){mode, bytes, header->pdus + 1, header->sequence};
    t->plan = plan;
    return true;
}

size_t mimosm_adaptive_transmitter_samples(const mimosm_adaptive_transmitter *transmitter)
{
    return transmitter->header.pdus ? transmitter->plan.samples : 0;
}

static void modulate(const mimosm_adaptive_transmitter *t, size_t symbol, mimosm_complex *const *tx)
{
    mimosm_complex *to[MIMOSM_ADAPTIVE_MAX_TX];
    for (size_t a = 0; a < t->format->n_tx; a++)
        to[a] = tx[a] + t->format->n_tx * t->format->field + symbol * ADAPTIVE_SYMBOL;
    mimosm_ofdm_process(t->ofdm, (const mimosm_complex *const *)t->symbol, to, 1);
}

/* `index` counts the symbols of all soundings. */
static void put_sounding(const mimosm_adaptive_transmitter *t, size_t index,
                         const mimosm_complex *values)
{
    const adaptive_layout *layout = t->format->adaptive;
    const size_t pair = index % layout->pairs, round = index / layout->pairs;
    for (size_t a = 0; a < layout->n_tx; a++)
        memset(t->symbol[a], 0, ADAPTIVE_WIDTH * sizeof **t->symbol);
    for (size_t k = 0; k < ADAPTIVE_WIDTH; k++)
        t->symbol[adaptive_sender(layout, pair, round, k)][k] = values[k];
}

void mimosm_adaptive_transmitter_process(mimosm_adaptive_transmitter *t, mimosm_complex *const *tx)
{
    if (!t->header.pdus)
        return;
    const adaptive_layout *layout = t->format->adaptive;
    const adaptive_plan *plan = &t->plan;
    for (size_t a = 0; a < layout->n_tx; a++)
        memcpy(tx[a], t->training[a], layout->n_tx * t->format->field * sizeof **tx);
    mimosm_complex header[ADAPTIVE_MAX_HEADER];
    mimosm_adaptive_encode_header(&t->coder, &t->header, header);
    for (size_t s = 0; s < layout->header_symbols; s++) {
        put_sounding(t, s, header + s * ADAPTIVE_WIDTH);
        modulate(t, s, tx);
    }
    for (size_t i = 0; i < plan->midambles * layout->pairs; i++) {
        const size_t s = adaptive_midamble(layout, plan, i / layout->pairs) + i % layout->pairs;
        put_sounding(t, layout->header_symbols + i, layout->pilots[s % ADAPTIVE_PILOT_PERIOD]);
        modulate(t, s, tx);
    }
    mimosm_adaptive_encode(&t->coder, &t->header, plan, t->bytes, t->labels);
    const int book = t->header.mode.codebook;
    const size_t codewords = ADAPTIVE_DATA / (size_t)mimosm_codebook_slots(layout->codebooks[book]);
    const float share = 1 / sqrtf((float)layout->n_tx);
    for (size_t i = 0; i < plan->data_symbols; i++) {
        const size_t s = adaptive_data_symbol(layout, i);
        mimosm_mapper_process(t->mappers[book], t->labels + i * plan->symbol_bits, t->symbol,
                              codewords);
        for (size_t a = 0; a < layout->n_tx; a++)
            for (size_t p = 0; p < ADAPTIVE_PILOTS; p++)
                t->symbol[a][ADAPTIVE_DATA + p] = share * adaptive_pilots(layout, s, a)[p];
        modulate(t, s, tx);
    }
    t->header = (adaptive_header){.sequence = (uint8_t)(t->header.sequence + t->header.pdus)};
}

void mimosm_adaptive_transmitter_destroy(mimosm_adaptive_transmitter *transmitter)
{
    if (!transmitter)
        return;
    mimosm_adaptive_coder_free(&transmitter->coder);
    mimosm_ofdm_destroy(transmitter->ofdm);
    for (size_t i = 0; i < MIMOSM_ADAPTIVE_MAX_CODEBOOKS; i++)
        mimosm_mapper_destroy(transmitter->mappers[i]);
    mimosm_object_destroy(transmitter);
}
