/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "packet/adaptive_layout.h"

#include "base/check.h"
#include "base/crc32.h"
#include "frame/gold.h"

#include <gnuradio/mimosm/core/convolutional.h>

#include <string.h>

enum { PILOT_START = 4, MULTILEVEL_MAX_BITS = 8 };

const adaptive_coding mimosm_adaptive_codings[ADAPTIVE_CODINGS] = {
    {"none", ADAPTIVE_UNCODED, 1, 1, NULL},
    {"1/2", ADAPTIVE_CONVOLUTIONAL, 1, 2, "11"},
    {"2/3", ADAPTIVE_CONVOLUTIONAL, 2, 3, "1110"},
    {"3/4", ADAPTIVE_CONVOLUTIONAL, 3, 4, "111001"},
    {"ldpc-1/2", ADAPTIVE_LDPC, 1, 2, NULL},
    {"ldpc-2/3", ADAPTIVE_LDPC, 2, 3, NULL},
    {"ldpc-3/4", ADAPTIVE_LDPC, 3, 4, NULL},
    {"ldpc-5/6", ADAPTIVE_LDPC, 5, 6, NULL},
    {"multilevel-1/2", ADAPTIVE_MULTILEVEL, 1, 2, NULL},
    {"multilevel-2/3", ADAPTIVE_MULTILEVEL, 2, 3, NULL},
    {"multilevel-3/4", ADAPTIVE_MULTILEVEL, 3, 4, NULL},
};

/* Multiples of 30, so that every rate gives whole bits. */
const size_t mimosm_adaptive_ldpc_sizes[ADAPTIVE_LDPC_SIZES] = {
    120, 210, 270, 360, 450, 570, 720, 900, 1140, 1440, 1800, 2250, 2820, 3480};

static const char *const usual_codebooks[MIMOSM_ADAPTIVE_MAX_TX][MIMOSM_ADAPTIVE_MAX_CODEBOOKS] = {
    {"smx-1tx-bpsk", "smx-1tx-qpsk", "smx-1tx-8psk", "smx-1tx-16qam", "smx-1tx-64qam",
     "smx-1tx-256qam"},
    {"alamouti-bpsk", "alamouti-qpsk", "alamouti-16qam", "alamouti-64qam", "smx-2tx-bpsk",
     "smx-2tx-qpsk", "smx-2tx-16qam", "smx-2tx-64qam", "esm-2tx4b", "esm-2tx6b", "esm-2tx8b",
     "esm-2tx9b", "sm-2tx-bpsk", "sm-2tx-qpsk", "sm-2tx-16qam", "qsm-2tx-qpsk", "qsm-2tx-16qam"},
    {"ostbc-3tx-r12-qpsk", "ostbc-3tx-r34-qpsk", "ostbc-3tx-r34-16qam", "smx-3tx-bpsk",
     "smx-3tx-qpsk", "smx-3tx-16qam"},
    {"ostbc-4tx-r12-qpsk", "ostbc-4tx-r34-qpsk", "ostbc-4tx-r34-16qam", "stbcsm-4tx-qpsk",
     "smx-4tx-bpsk", "smx-4tx-qpsk", "smx-4tx-16qam", "esm-4tx6b", "esm-4tx8b", "esm-4tx10b",
     "esm-4tx11b", "ssk-4tx", "sm-4tx-qpsk", "sm-4tx-16qam", "qsm-4tx-qpsk", "qsm-4tx-16qam"},
    {"gsm-5tx-2-qpsk", "smx-5tx-bpsk", "smx-5tx-qpsk"},
    {"gsm-6tx-2-qpsk", "smx-6tx-bpsk", "smx-6tx-qpsk"},
    {"gsm-7tx-2-qpsk", "smx-7tx-bpsk", "smx-7tx-qpsk"},
    {"ssk-8tx", "sm-8tx-qpsk", "sm-8tx-16qam", "qsm-8tx-qpsk", "esm-8tx8b", "esm-8tx10b",
     "esm-8tx12b", "smx-8tx-bpsk"},
};

static size_t divide_up(size_t a, size_t b) { return (a + b - 1) / b; }

static size_t symbol_bits(const mimosm_codebook *codebook)
{
    return (size_t)(ADAPTIVE_DATA / mimosm_codebook_slots(codebook)) *
           (size_t)mimosm_codebook_bits(codebook);
}

/* A few symbols after the last sounding need no midamble behind them. */
static void count_symbols(const mimosm_burst_format *format, adaptive_plan *plan)
{
    const adaptive_layout *layout = format->adaptive;
    plan->midambles =
        (plan->data_symbols + layout->spacing - layout->spacing / 4 - 1) / layout->spacing;
    plan->symbols = layout->header_symbols + plan->data_symbols + plan->midambles * layout->pairs;
    plan->samples = format->n_tx * format->field + plan->symbols * ADAPTIVE_SYMBOL;
}

/* Equal blocks: up to twice as many as must be, if that leaves fewer bits unused. */
static void plan_ldpc(size_t bits, adaptive_plan *plan)
{
    const size_t *sizes = mimosm_adaptive_ldpc_sizes;
    const size_t fewest = divide_up(bits, sizes[ADAPTIVE_LDPC_SIZES - 1]);
    for (size_t size = ADAPTIVE_LDPC_SIZES, least = SIZE_MAX; size-- > 0;) {
        const size_t blocks = divide_up(bits, sizes[size]);
        if (blocks <= 2 * fewest && blocks * sizes[size] < least) {
            least = blocks * sizes[size];
            plan->blocks = blocks;
            plan->size = size;
        }
    }
}

bool mimosm_adaptive_has_multilevel(const mimosm_codebook *codebook)
{
    const int bits = mimosm_codebook_bits(codebook);
    return mimosm_codebook_slots(codebook) == 1 && bits > 1 && bits <= MULTILEVEL_MAX_BITS;
}

bool mimosm_adaptive_plan(const mimosm_burst_format *format, mimosm_adaptive_mode mode,
                          size_t bytes, adaptive_plan *plan)
{
    const adaptive_layout *layout = format->adaptive;
    if ((size_t)mode.codebook >= layout->n_codebooks || (size_t)mode.coding >= ADAPTIVE_CODINGS ||
        bytes < ADAPTIVE_FRAMING || bytes > UINT16_MAX)
        return false;
    const mimosm_codebook *codebook = layout->codebooks[mode.codebook];
    const adaptive_coding *coding = &mimosm_adaptive_codings[mode.coding];
    const size_t bits = 8 * bytes;
    *plan = (adaptive_plan){.coded = bits, .symbol_bits = symbol_bits(codebook)};
    if (coding->family == ADAPTIVE_CONVOLUTIONAL) {
        plan->coded = divide_up(bits + MIMOSM_CONVOLUTIONAL_TAIL, coding->data) * coding->sent;
    } else if (coding->family == ADAPTIVE_LDPC) {
        plan_ldpc(bits, plan);
        plan->coded =
            plan->blocks * mimosm_adaptive_ldpc_sizes[plan->size] / coding->data * coding->sent;
    } else if (coding->family == ADAPTIVE_MULTILEVEL) {
        if (!mimosm_adaptive_has_multilevel(codebook))
            return false;
        const size_t sent = ADAPTIVE_BLOCK_SYMBOLS * plan->symbol_bits;
        plan->blocks = divide_up(bits, sent / coding->sent * coding->data);
        plan->coded = plan->blocks * sent;
    }
    plan->data_symbols = divide_up(plan->coded, plan->symbol_bits);
    count_symbols(format, plan);
    return plan->data_symbols <= layout->max_symbols;
}

static bool add_codebook(adaptive_layout *layout, const char *name, mimosm_error *error)
{
    mimosm_codebook *codebook = mimosm_codebook_create(name, error);
    if (!codebook)
        return false;
    layout->codebooks[layout->n_codebooks++] = codebook;
    if ((size_t)mimosm_codebook_n_tx(codebook) != layout->n_tx)
        return mimosm_fail(error, "codebooks has %.40s with %d antennas, but n_tx is %zu", name,
                           mimosm_codebook_n_tx(codebook), layout->n_tx);
    if (ADAPTIVE_DATA % mimosm_codebook_slots(codebook))
        return mimosm_fail(error, "codebooks has %.40s, whose slots do not divide a symbol's %d",
                           name, ADAPTIVE_DATA);
    const size_t bits = symbol_bits(codebook) * layout->max_symbols;
    layout->most_bits = bits > layout->most_bits ? bits : layout->most_bits;
    name = mimosm_codebook_name(codebook);
    layout->fingerprint =
        31 * layout->fingerprint + mimosm_crc32((const uint8_t *)name, strlen(name));
    return true;
}

/* The subcarriers and pilots are those of 802.11a. */
static mimosm_burst_format *create_head(adaptive_layout *layout, mimosm_error *error)
{
    static const int pilots[ADAPTIVE_PILOTS] = {-21, -7, 7, 21};
    int rising[ADAPTIVE_WIDTH];
    for (size_t rank = 0, data = 0, pilot = 0; rank < ADAPTIVE_WIDTH; rank++) {
        const int bin = (int)rank - ADAPTIVE_WIDTH / 2 + (rank >= ADAPTIVE_WIDTH / 2);
        const size_t element =
            pilot < ADAPTIVE_PILOTS && bin == pilots[pilot] ? ADAPTIVE_DATA + pilot++ : data++;
        layout->bins[element] = rising[rank] = bin;
        layout->ranks[element] = rank;
    }
    gold sequence = gold_start(PILOT_START, 0);
    for (size_t s = 0; s < ADAPTIVE_PILOT_PERIOD; s++)
        for (size_t k = 0; k < ADAPTIVE_WIDTH; k++)
            layout->pilots[s][k] = (mimosm_complex)gold_symbol(&sequence);
    const mimosm_ofdm_burst head = {.n_tx = (int)layout->n_tx,
                                    .fft_size = ADAPTIVE_FFT,
                                    .prefix = ADAPTIVE_PREFIX,
                                    .data_symbols = (int)layout->header_symbols,
                                    .subcarriers = rising,
                                    .n_subcarriers = ADAPTIVE_WIDTH,
                                    .pilots = pilots,
                                    .n_pilots = ADAPTIVE_PILOTS,
                                    .guard = 2 * ADAPTIVE_PREFIX,
                                    .repeats = ADAPTIVE_REPEATS};
    return mimosm_burst_format_ofdm(&head, error);
}

mimosm_burst_format *mimosm_burst_format_adaptive(const mimosm_adaptive_burst *c,
                                                  mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", c) ||
        !mimosm_check_int(error, "n_tx", c->n_tx, 1, MIMOSM_ADAPTIVE_MAX_TX) ||
        !mimosm_check_int(error, "midamble_spacing", c->midamble_spacing, 2,
                          ADAPTIVE_MAX_SPACING) ||
        !mimosm_check_int(error, "max_symbols", c->max_symbols, 16, 1024) ||
        (c->codebooks &&
         !mimosm_check_int(error, "the number of codebooks", (int64_t)c->n_codebooks, 1,
                           MIMOSM_ADAPTIVE_MAX_CODEBOOKS)))
        return NULL;
    const size_t pairs = divide_up((size_t)c->n_tx, 2);
    adaptive_layout first = {.n_tx = (size_t)c->n_tx,
                             .spacing = (size_t)c->midamble_spacing,
                             .max_symbols = (size_t)c->max_symbols,
                             .pairs = pairs,
                             .header_symbols = pairs > 1 ? pairs : 2,
                             .fingerprint = (unsigned)c->midamble_spacing};
    mimosm_burst_format *format = create_head(&first, error);
    if (!format)
        return NULL;
    format->adaptive = mimosm_pool_copy(&format->pool, &first, 1, sizeof first);
    bool ok = mimosm_pool_ok(&format->pool, error);
    const char *const *names = c->codebooks ? c->codebooks : usual_codebooks[c->n_tx - 1];
    for (size_t i = 0; ok && (c->codebooks ? i < c->n_codebooks : names[i] != NULL); i++)
        ok = add_codebook(format->adaptive, names[i], error);
    if (!ok) {
        mimosm_burst_format_destroy(format);
        return NULL;
    }
    adaptive_plan longest = {.data_symbols = first.max_symbols};
    count_symbols(format, &longest);
    format->values.max_length = longest.samples;
    format->values.midamble_spacing = c->midamble_spacing;
    format->values.payload = 0;
    return format;
}

void mimosm_adaptive_layout_free(const adaptive_layout *layout)
{
    for (size_t i = 0; layout && i < layout->n_codebooks; i++)
        mimosm_codebook_destroy(layout->codebooks[i]);
}

const char *mimosm_adaptive_codebook(const mimosm_burst_format *format, unsigned index)
{
    return format->adaptive && index < format->adaptive->n_codebooks
               ? mimosm_codebook_name(format->adaptive->codebooks[index])
               : NULL;
}

const char *mimosm_adaptive_coding(unsigned index)
{
    return index < ADAPTIVE_CODINGS ? mimosm_adaptive_codings[index].name : NULL;
}

bool mimosm_adaptive_check(const mimosm_burst_format *format, int mtu, mimosm_error *error)
{
    return mimosm_check_given(error, "format", format) &&
           (format->adaptive || mimosm_fail(error, "format must be from burst_format.adaptive")) &&
           mimosm_check_int(error, "mtu", mtu, 1, UINT16_MAX - ADAPTIVE_FRAMING);
}

mimosm_ofdm *mimosm_adaptive_ofdm(const mimosm_burst_format *format, int antennas,
                                  mimosm_ofdm_direction direction, bool training,
                                  mimosm_error *error)
{
    const size_t symbols = (size_t)format->values.training_symbols;
    const mimosm_ofdm_config config = {direction,
                                       antennas,
                                       ADAPTIVE_FFT,
                                       format->values.prefixes + (training ? 0 : symbols),
                                       training ? symbols : 1,
                                       format->adaptive->bins,
                                       ADAPTIVE_WIDTH,
                                       direction == MIMOSM_OFDM_DEMODULATE ? (double)format->centre
                                                                           : 0};
    return mimosm_ofdm_create(&config, error);
}
