/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "packet/adaptive_detection.h"

#include "base/check.h"
#include "frame/gold.h"
#include "packet/adaptive_coder.h"

#include <gnuradio/mimosm/core/mapper.h>

#include <string.h>

enum { TRIAL_SYMBOLS = 8, TRIAL_USES = TRIAL_SYMBOLS * ADAPTIVE_DATA, TRIAL_START = 7 };
/* The trial's SNR is 1.5 dB lower, as the channel moves on, and a code needs this much more
 * information per bit than its rate. */
static const float trial_gain = 0.841F;
static const double code_gap = 0.06;
static const float certain = 16; /* a soft bit that leaves no doubt worth counting */

/* With the defaults of their blocks. One that refuses the codebook leaves it to ML. */
static bool create_detector(adaptive_book *book, const mimosm_codebook *codebook, int n_rx,
                            mimosm_adaptive_detector kind, mimosm_error *error)
{
    enum { SPHERE_NODES = 1 << 20, KBEST_PATHS = 16, KBEST_CLIP = 8, EP_ITERATIONS = 10 };
    static const double ep_damping = 0.9;
    static const int efforts[] = {SPHERE_NODES, KBEST_PATHS, EP_ITERATIONS, 1};
    const mimosm_decisions soft = {true, 1, kind == MIMOSM_ADAPTIVE_KBEST ? KBEST_CLIP : INFINITY};
    mimosm_detector_config plain = {
        codebook, n_rx, 1, 1, MIMOSM_DETECT_ML, MIMOSM_OUTPUT_SOFT_BITS, 1, INFINITY};
    if (kind == MIMOSM_ADAPTIVE_VBLAST) {
        const mimosm_thp_config link = {
            mimosm_codebook_n_tx(codebook), n_rx, NULL, 1, MIMOSM_ORDER_VBLAST, true, 1, 0};
        book->vblast = mimosm_vblast_create(codebook, &link, &soft, NULL);
    } else if (kind >= MIMOSM_ADAPTIVE_SPHERE) {
        const mimosm_large_method method = (mimosm_large_method)(kind - MIMOSM_ADAPTIVE_SPHERE);
        const mimosm_large_detector_config large = {codebook,        n_rx,       1,     1,   method,
                                                    efforts[method], ep_damping, false, soft};
        book->large = mimosm_large_detector_create(&large, NULL);
    } else if (kind != MIMOSM_ADAPTIVE_ML) {
        plain.method = kind == MIMOSM_ADAPTIVE_ZF ? MIMOSM_DETECT_ZF : MIMOSM_DETECT_MMSE;
        if (kind == MIMOSM_ADAPTIVE_COMBINER || mimosm_codebook_code_symbols(codebook))
            plain.method = MIMOSM_DETECT_COMBINE;
        book->plain = mimosm_detector_create(&plain, NULL);
    }
    plain.method = MIMOSM_DETECT_ML;
    if (!book->plain && !book->large && !book->vblast)
        book->plain = mimosm_detector_create(&plain, error);
    return book->plain || book->large || book->vblast;
}

static size_t codewords_in(const mimosm_codebook *codebook, size_t symbols)
{
    return symbols * ADAPTIVE_DATA / (size_t)mimosm_codebook_slots(codebook);
}

static bool prepare_trial(adaptive_book *book, mimosm_pool *pool, const mimosm_codebook *codebook,
                          mimosm_error *error)
{
    const size_t codewords = codewords_in(codebook, TRIAL_SYMBOLS),
                 bits = codewords * (size_t)mimosm_codebook_bits(codebook);
    book->labels = mimosm_pool_alloc(pool, bits, 1);
    for (int a = 0; a < mimosm_codebook_n_tx(codebook); a++)
        book->tx[a] = mimosm_pool_alloc(pool, TRIAL_USES, sizeof **book->tx);
    mimosm_mapper *mapper =
        mimosm_pool_ok(pool, error) ? mimosm_mapper_create(codebook, error) : NULL;
    if (!mapper)
        return false;
    gold sequence = gold_start(TRIAL_START, 0);
    for (size_t i = 0; i < bits; i++)
        book->labels[i] = (uint8_t)gold_bit(&sequence);
    mimosm_mapper_process(mapper, book->labels, book->tx, codewords);
    mimosm_mapper_destroy(mapper);
    return true;
}

bool mimosm_adaptive_detection_init(adaptive_detection *d, mimosm_pool *pool,
                                    const mimosm_adaptive_receiver_config *config,
                                    mimosm_error *error)
{
    const adaptive_layout *layout = config->search.format->adaptive;
    d->format = config->search.format;
    d->n_rx = (size_t)config->search.n_rx;
    d->mtu = (size_t)config->mtu;
    for (size_t r = 0; r < d->n_rx; r++)
        d->rx[r] = mimosm_pool_alloc(pool, ADAPTIVE_BLOCK, sizeof **d->rx);
    d->csi = mimosm_pool_alloc(pool, ADAPTIVE_BLOCK * d->n_rx * layout->n_tx, sizeof *d->csi);
    d->soft = mimosm_pool_alloc(pool, layout->most_bits, sizeof *d->soft);
    d->noise = mimosm_pool_alloc(pool, d->n_rx * TRIAL_USES, sizeof *d->noise);
    if (!mimosm_pool_ok(pool, error))
        return false;
    mimosm_adaptive_draw(TRIAL_START, d->n_rx * TRIAL_USES, d->noise);
    for (size_t i = 0; i < layout->n_codebooks; i++)
        if (!create_detector(&d->books[i], layout->codebooks[i], config->search.n_rx,
                             config->detector, error) ||
            !prepare_trial(&d->books[i], pool, layout->codebooks[i], error))
            return false;
    return true;
}

void mimosm_adaptive_detection_free(const adaptive_detection *detection)
{
    for (size_t i = 0; i < MIMOSM_ADAPTIVE_MAX_CODEBOOKS; i++) {
        mimosm_detector_destroy(detection->books[i].plain);
        mimosm_large_detector_destroy(detection->books[i].large);
        mimosm_thp_receiver_destroy(detection->books[i].vblast);
    }
}

void mimosm_adaptive_detect(const adaptive_detection *d, size_t codebook, size_t symbols,
                            size_t first)
{
    const adaptive_book *book = &d->books[codebook];
    const size_t codewords = codewords_in(d->format->adaptive->codebooks[codebook], symbols);
    const mimosm_complex *const *rx = (const mimosm_complex *const *)d->rx;
    float *soft = d->soft + first;
    if (book->plain)
        mimosm_detector_process(book->plain, rx, d->csi,
                                &(mimosm_detector_output){.soft_bits = soft}, codewords);
    else if (book->large)
        mimosm_large_detector_process(book->large, rx, d->csi, NULL, soft, codewords);
    else
        mimosm_thp_receiver_process(book->vblast, rx, d->csi, NULL, soft, codewords);
}

/* Sends known labels through the channel and the detector. Returns the information that a decoder
 * gets from each soft bit L, which is 1 − E log2(1 + exp(∓L)). */
static double try_codebook(const adaptive_detection *d, size_t index)
{
    const adaptive_book *book = &d->books[index];
    const mimosm_codebook *codebook = d->format->adaptive->codebooks[index];
    const size_t n_tx = d->format->n_tx, bits = codewords_in(codebook, TRIAL_SYMBOLS) *
                                                (size_t)mimosm_codebook_bits(codebook);
    for (size_t r = 0; r < d->n_rx; r++) {
        for (size_t use = 0; use < TRIAL_USES; use++) {
            mimosm_complex y = d->noise[r * TRIAL_USES + use];
            for (size_t a = 0; a < n_tx; a++)
                y += d->csi[(use * d->n_rx + r) * n_tx + a] * book->tx[a][use];
            d->rx[r][use] = y;
        }
    }
    mimosm_adaptive_detect(d, index, TRIAL_SYMBOLS, 0);
    double doubt = 0;
    for (size_t i = 0; i < bits; i++) {
        const float right = d->soft[i] * (float)(2 * book->labels[i] - 1);
        if (right < certain)
            doubt += log2f(1 + expf(fminf(-right, certain)));
    }
    return 1 - doubt / (double)bits;
}

/* The fastest LDPC mode with information to spare, or else the one that lacks the least. */
mimosm_adaptive_mode mimosm_adaptive_recommend(const adaptive_detection *d, size_t symbol)
{
    const adaptive_layout *layout = d->format->adaptive;
    const size_t entries = ADAPTIVE_DATA * d->n_rx * layout->n_tx;
    for (size_t i = 0; i < entries; i++)
        d->csi[i] = trial_gain * d->csi[symbol * entries + i];
    for (size_t s = 1; s < TRIAL_SYMBOLS; s++)
        memcpy(d->csi + s * entries, d->csi, entries * sizeof *d->csi);
    mimosm_adaptive_mode best = {-1, -1};
    double best_rate = -1, best_spare = -INFINITY;
    for (size_t book = 0; book < layout->n_codebooks; book++) {
        const double information = try_codebook(d, book);
        for (int index = 0; index < ADAPTIVE_CODINGS; index++) {
            const adaptive_coding *coding = &mimosm_adaptive_codings[index];
            const mimosm_adaptive_mode mode = {(int)book, index};
            adaptive_plan plan;
            if (coding->family != ADAPTIVE_LDPC ||
                !mimosm_adaptive_plan(d->format, mode, d->mtu + ADAPTIVE_FRAMING, &plan))
                continue;
            const double spare =
                information - code_gap - (double)coding->data / (double)coding->sent;
            const double rate =
                spare > 0 ? (double)(plan.symbol_bits * coding->data) / (double)coding->sent : 0;
            if (rate > best_rate || (rate == best_rate && spare > best_spare)) {
                best = mode;
                best_rate = rate;
                best_spare = spare;
            }
        }
    }
    return best;
}
