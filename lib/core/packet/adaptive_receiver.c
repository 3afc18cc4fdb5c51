/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "base/crc32.h"
#include "packet/adaptive_channel.h"
#include "packet/adaptive_coder.h"
#include "packet/adaptive_detection.h"

#include <gnuradio/mimosm/core/bit_packing.h>
#include <gnuradio/mimosm/core/header_symbols.h>

#include <complex.h>

/* Behind a training of this quality, noise does not spoil a header. */
static const double clean_quality = 0.9;

struct mimosm_adaptive_receiver {
    mimosm_pool pool;
    mimosm_adaptive_receiver_config config;
    mimosm_burst_detector *search;
    adaptive_channel channel;
    adaptive_coder coder;
    adaptive_detection detection;
    mimosm_complex *burst[MIMOSM_ADAPTIVE_MAX_RX];
    mimosm_complex *reported; /* the channel */
    uint8_t *bytes;
    mimosm_adaptive_pdu pdus[ADAPTIVE_MAX_PDUS];
    uint8_t sequences[ADAPTIVE_MAX_PDUS];
    mimosm_adaptive_counts counts;
    int unreported; /* bursts since the last recommendation */

    bool waits; /* for the rest of this burst: */
    int64_t first;
    adaptive_header header;
    adaptive_plan plan;
    double header_evm_db;
};

static bool build(mimosm_adaptive_receiver *receiver, mimosm_error *error)
{
    const mimosm_adaptive_receiver_config *config = &receiver->config;
    const mimosm_burst_format *format = config->search.format;
    const int n_rx = config->search.n_rx;
    mimosm_pool *pool = &receiver->pool;
    receiver->search = mimosm_burst_detector_create(&config->search, error);
    if (!receiver->search)
        return false;
    if (config->whiten)
        mimosm_burst_detector_use_whitening(receiver->search);
    for (int r = 0; r < n_rx; r++)
        receiver->burst[r] =
            mimosm_pool_alloc(pool, format->values.max_length, sizeof **receiver->burst);
    receiver->reported = mimosm_pool_alloc(pool, ADAPTIVE_DATA * (size_t)n_rx * format->n_tx,
                                           sizeof *receiver->reported);
    receiver->bytes = mimosm_pool_alloc(pool, UINT16_MAX, 1);
    if (!mimosm_adaptive_channel_init(&receiver->channel, pool, format, n_rx, config->whiten,
                                      error) ||
        !mimosm_adaptive_coder_init(&receiver->coder, pool, format, n_rx, error) ||
        !mimosm_adaptive_detection_init(&receiver->detection, pool, config, error))
        return false;
    for (int book = 0; book < (int)format->adaptive->n_codebooks; book++)
        for (int coding = 0; coding < ADAPTIVE_CODINGS; coding++)
            if (!mimosm_adaptive_coder_prepare(&receiver->coder,
                                               (mimosm_adaptive_mode){book, coding}, error))
                return false;
    return true;
}

mimosm_adaptive_receiver *
mimosm_adaptive_receiver_create(const mimosm_adaptive_receiver_config *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_adaptive_check(config->search.format, config->mtu, error) ||
        !mimosm_check_int(error, config->whiten ? "n_rx, to whiten," : "n_rx", config->search.n_rx,
                          1 + config->whiten, MIMOSM_ADAPTIVE_MAX_RX) ||
        !mimosm_check_int(error, "detector", config->detector, 0, MIMOSM_ADAPTIVE_VBLAST) ||
        !mimosm_check_int(error, "feedback", config->feedback, 0, INT32_MAX))
        return NULL;
    mimosm_adaptive_receiver *receiver = mimosm_object_create(sizeof *receiver, error);
    if (!receiver)
        return NULL;
    receiver->config = *config;
    if (build(receiver, error))
        return receiver;
    mimosm_adaptive_receiver_destroy(receiver);
    return NULL;
}

mimosm_burst_detector *mimosm_adaptive_receiver_search(mimosm_adaptive_receiver *receiver)
{
    return receiver->search;
}

static bool read_header(mimosm_adaptive_receiver *receiver, const mimosm_burst *found)
{
    const mimosm_burst_format *format = receiver->config.search.format;
    adaptive_header *header = &receiver->header;
    mimosm_adaptive_counts *counts = &receiver->counts;
    float soft[2 * ADAPTIVE_MAX_HEADER], gains[ADAPTIVE_MAX_HEADER];
    mimosm_adaptive_channel_header(&receiver->channel,
                                   (const mimosm_complex *const *)receiver->burst, soft, gains);
    const adaptive_verdict verdict = mimosm_adaptive_decode_header(&receiver->coder, soft, header);
    counts->bursts++;
    if (verdict != ADAPTIVE_GOOD || !header->pdus ||
        !mimosm_adaptive_plan(format, header->mode, header->bytes, &receiver->plan)) {
        counts->bad_headers++;
        counts->foreign += verdict != ADAPTIVE_DAMAGED;
        counts->clean_failures += verdict == ADAPTIVE_DAMAGED && found->quality > clean_quality;
        return false;
    }
    counts->clean_failures = 0;
    const size_t uses = format->adaptive->header_symbols * ADAPTIVE_WIDTH;
    uint8_t bits[2 * ADAPTIVE_MAX_HEADER];
    mimosm_adaptive_encode_header(&receiver->coder, header, receiver->channel.header);
    for (size_t i = 0; i < uses; i++) {
        bits[2 * i] = crealf(receiver->channel.header[i]) > 0;
        bits[2 * i + 1] = cimagf(receiver->channel.header[i]) > 0;
    }
    receiver->header_evm_db = mimosm_header_evm(soft, gains, bits, uses);
    return true;
}

static void decode(mimosm_adaptive_receiver *receiver)
{
    const adaptive_header *header = &receiver->header;
    const adaptive_plan *plan = &receiver->plan;
    const adaptive_detection *d = &receiver->detection;
    const adaptive_multilevel *levels =
        &receiver->coder.multilevel[header->mode.codebook][header->mode.coding];
    mimosm_adaptive_channel_begin(&receiver->channel,
                                  (const mimosm_complex *const *)receiver->burst, plan);
    for (size_t first = 0; first < plan->data_symbols; first += ADAPTIVE_BLOCK_SYMBOLS) {
        const size_t left = plan->data_symbols - first,
                     count = left < ADAPTIVE_BLOCK_SYMBOLS ? left : ADAPTIVE_BLOCK_SYMBOLS;
        for (size_t i = 0; i < count; i++)
            mimosm_adaptive_channel_next(&receiver->channel, first + i, d->rx, d->csi,
                                         i * ADAPTIVE_DATA);
        if (levels->code)
            mimosm_multilevel_receiver_process(
                levels->receiver, (const mimosm_complex *const *)d->rx, d->csi, NULL,
                receiver->coder.bits + first / ADAPTIVE_BLOCK_SYMBOLS *
                                           (size_t)mimosm_multilevel_code_values(levels->code)->k,
                NULL, 1);
        else
            mimosm_adaptive_detect(d, (size_t)header->mode.codebook, count,
                                   first * plan->symbol_bits);
    }
    if (!levels->code)
        mimosm_adaptive_decode(&receiver->coder, header, plan, d->soft);
    mimosm_pack_bits(receiver->coder.bits, 0, header->bytes, receiver->bytes);
}

/* Returns the good PDUs. A damaged length also costs those after it. */
static size_t split(mimosm_adaptive_receiver *receiver)
{
    const adaptive_header *header = &receiver->header;
    size_t good = 0;
    for (size_t i = 0, at = 0; i < header->pdus && at + ADAPTIVE_FRAMING <= header->bytes; i++) {
        const uint8_t *from = receiver->bytes + at;
        const size_t size = (size_t)(from[0] << 8 | from[1]),
                     covered = ADAPTIVE_LENGTH_BYTES + size;
        at += size + ADAPTIVE_FRAMING;
        if (at > header->bytes)
            break;
        uint32_t crc = 0;
        for (size_t byte = 0; byte < sizeof crc; byte++)
            crc |= (uint32_t)from[covered + byte] << 8 * byte;
        if (crc != mimosm_crc32(from, covered))
            continue;
        if (size > (size_t)receiver->config.mtu) {
            receiver->counts.oversized++;
            continue;
        }
        receiver->sequences[good] = (uint8_t)(header->sequence + i);
        receiver->pdus[good++] = (mimosm_adaptive_pdu){from + ADAPTIVE_LENGTH_BYTES, size};
    }
    receiver->counts.packets += good;
    receiver->counts.bad_packets += header->pdus - good;
    return good;
}

static void receive(mimosm_adaptive_receiver *receiver, mimosm_burst found,
                    mimosm_adaptive_reception *reception)
{
    const adaptive_channel *channel = &receiver->channel;
    decode(receiver);
    mimosm_adaptive_channel_report(channel, receiver->reported);
    found.frequency_offset += channel->frequency / (2 * M_PI * ADAPTIVE_SYMBOL);
    *reception = (mimosm_adaptive_reception){.found = found,
                                             .mode = receiver->header.mode,
                                             .good = split(receiver),
                                             .pdus = receiver->pdus,
                                             .sequences = receiver->sequences,
                                             .header_evm_db = receiver->header_evm_db,
                                             .clock_ppm = channel->clock_ppm,
                                             .channel = receiver->reported};
    for (size_t r = 0; r < channel->n_rx; r++) {
        reception->snr_db[r] = channel->snr_db[r];
        reception->power_db[r] = (float)(10 * log10(found.power * channel->level[r]));
    }
    if (!receiver->config.feedback || ++receiver->unreported < receiver->config.feedback)
        return;
    receiver->unreported = 0;
    reception->recommended = mimosm_adaptive_recommend(
        &receiver->detection, (receiver->plan.data_symbols - 1) % ADAPTIVE_BLOCK_SYMBOLS);
    reception->recommends = reception->recommended.codebook >= 0;
}

static void stop_waiting(mimosm_adaptive_receiver *receiver)
{
    receiver->counts.bad_packets += receiver->waits ? receiver->header.pdus : 0;
    receiver->waits = false;
}

bool mimosm_adaptive_receiver_pull(mimosm_adaptive_receiver *receiver,
                                   mimosm_adaptive_reception *reception)
{
    for (mimosm_burst found;
         mimosm_burst_detector_pull(receiver->search, receiver->burst, 0, &found);) {
        if (receiver->waits && found.first == receiver->first) {
            receiver->waits = false;
            receive(receiver, found, reception);
            return true;
        }
        stop_waiting(receiver); /* the stream has ended within that burst */
        receiver->first = found.first;
        receiver->waits = read_header(receiver, &found) &&
                          mimosm_burst_detector_extend(receiver->search, receiver->plan.samples);
    }
    return false;
}

mimosm_adaptive_counts mimosm_adaptive_receiver_counts(const mimosm_adaptive_receiver *receiver)
{
    return receiver->counts;
}

void mimosm_adaptive_receiver_restart(mimosm_adaptive_receiver *receiver)
{
    stop_waiting(receiver);
    receiver->unreported = 0;
    mimosm_burst_detector_reset(receiver->search);
}

void mimosm_adaptive_receiver_reset(mimosm_adaptive_receiver *receiver)
{
    mimosm_adaptive_receiver_restart(receiver);
    receiver->counts = (mimosm_adaptive_counts){0};
}

void mimosm_adaptive_receiver_destroy(mimosm_adaptive_receiver *receiver)
{
    if (!receiver)
        return;
    mimosm_burst_detector_destroy(receiver->search);
    mimosm_adaptive_channel_free(&receiver->channel);
    mimosm_adaptive_coder_free(&receiver->coder);
    mimosm_adaptive_detection_free(&receiver->detection);
    mimosm_object_destroy(receiver);
}
