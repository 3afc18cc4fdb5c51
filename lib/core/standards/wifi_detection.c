/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From spectra to soft bits in the encoder's order, by the detectors for spatial multiplexing. With
 * STBC they see both symbols of a pair at once, the second conjugated, as twice the antennas. */
#include "standards/wifi_receiver_private.h"

#include <string.h>

enum {
    /* Bits of a tone, up to which slicing is as cheap as K-best, and cheaper than the sphere. */
    CHEAP_BITS = 8,
    SLICED_BITS = 12,
    SPHERE_NODES = 4096,
};
/* A tree search needs a limit for the bits whose rival it has not seen. */
static const double tree_clip = 12;
/* Levels for each unit of a soft bit, which is then certain from 32 on. */
static const float levels_per_unit = 4;

static wifi_detector *detector_of(mimosm_wifi_receiver *rx, const wifi_layout *layout)
{
    return &rx->detectors[layout->group - 1][layout->streams - 1][layout->bits / 2];
}

static const uint16_t **order_of(mimosm_wifi_receiver *rx, const mimosm_wifi_mode *mode)
{
    return mode->legacy_rate
               ? &rx->orders[WIFI_LEGACY_ORDERS][mimosm_wifi_rate_index(mode->legacy_rate)]
               : &rx->orders[mode->stbc][mode->mcs];
}

static bool build_detector(mimosm_wifi_receiver *rx, const wifi_layout *layout, mimosm_error *error)
{
    wifi_detector *d = detector_of(rx, layout);
    const size_t bits = layout->width * layout->bits;
    const int n_rx = (int)(rx->n_rx * layout->group);
    /* One stream has nothing to be separated from, with STBC too. MMSE then is exact. */
    mimosm_wifi_detector kind = layout->streams == 1 ? MIMOSM_WIFI_MMSE : rx->config.detector;
    if (kind == MIMOSM_WIFI_AUTO)
        kind = layout->width == 2 || bits <= CHEAP_BITS ? MIMOSM_WIFI_ML : MIMOSM_WIFI_KBEST;
    d->codebook = mimosm_wifi_codebook(layout, error);
    if (!d->codebook)
        return false;
    const bool ml = kind == MIMOSM_WIFI_ML;
    if (kind == MIMOSM_WIFI_MMSE || (ml && bits <= SLICED_BITS))
        d->plain = mimosm_detector_create(
            &(mimosm_detector_config){d->codebook, n_rx, 1, 1,
                                      ml ? MIMOSM_DETECT_ML : MIMOSM_DETECT_MMSE,
                                      MIMOSM_OUTPUT_SOFT_BITS, 1, INFINITY},
            error);
    else
        d->large = mimosm_large_detector_create(
            &(mimosm_large_detector_config){.codebook = d->codebook,
                                            .n_rx = n_rx,
                                            .noise_var = 1,
                                            .hold = 1,
                                            .method = ml ? MIMOSM_LARGE_SPHERE : MIMOSM_LARGE_KBEST,
                                            .effort = ml ? SPHERE_NODES : rx->config.k,
                                            .decisions = {true, 1, tree_clip}},
            error);
    return d->plain || d->large;
}

/* It leaves out what the standard does not have, and what needs more antennas. */
static bool add_mode(mimosm_wifi_receiver *rx, const mimosm_wifi_mode *mode, mimosm_error *error)
{
    if (!mimosm_wifi_check_mode(mode, NULL) || mimosm_wifi_streams(mode) > rx->config.n_rx)
        return true;
    const wifi_layout layout = mimosm_wifi_layout(mode);
    *order_of(rx, mode) = mimosm_wifi_bit_order(&rx->pool, &layout);
    return detector_of(rx, &layout)->codebook || build_detector(rx, &layout, error);
}

bool mimosm_wifi_init_detection(mimosm_wifi_receiver *rx, mimosm_error *error)
{
    mimosm_pool *pool = &rx->pool;
    const size_t run_bits = (size_t)WIFI_RUN * WIFI_MAX_GROUP_BITS;
    rx->tones = mimosm_pool_alloc(pool, 2 * rx->n_rx * WIFI_ROW, sizeof *rx->tones);
    rx->csi = mimosm_pool_alloc(pool, rx->n_rx * WIFI_MAX_WIDTH * WIFI_ROW, sizeof *rx->csi);
    rx->soft = mimosm_pool_alloc(pool, run_bits, sizeof *rx->soft);
    rx->run_levels = mimosm_pool_alloc(pool, run_bits, 1);
    rx->levels = mimosm_pool_alloc(pool, WIFI_MAX_BITS, 2);
    bool built = true;
    for (int rate = 6; built && rate <= 54; rate++)
        built = add_mode(rx, &(mimosm_wifi_mode){.legacy_rate = rate}, error);
    for (int i = 0; built && i < WIFI_LEGACY_ORDERS * 32; i++)
        built = add_mode(rx, &(mimosm_wifi_mode){.mcs = i % 32, .stbc = i / 32}, error);
    return built;
}

void mimosm_wifi_free_detection(mimosm_wifi_receiver *rx)
{
    for (size_t group = 0; group < 2; group++) {
        for (size_t i = 0; i < 4 * (size_t)MIMOSM_WIFI_MAX_STREAMS; i++) {
            const wifi_detector *d = &rx->detectors[group][i / 4][i % 4];
            mimosm_detector_destroy(d->plain);
            mimosm_large_detector_destroy(d->large);
            mimosm_codebook_destroy(d->codebook);
        }
    }
}

/* One antenna's row, and with STBC its row in the second symbol:
 * [y₀; y₁*] = [h₀, −h₁; h₁*, h₀*]·[d₀; d₁*], where h₁ is 0 for a stream without the code. */
static void fill_rows(const mimosm_wifi_receiver *rx, const wifi_layout *layout, size_t r,
                      size_t column, mimosm_complex *row)
{
    const float scale = sqrtf((float)layout->width); /* a codeword has the energy 1 */
    mimosm_complex *second = row + rx->n_rx * layout->width;
    for (size_t stream = 0, a = 0; stream < layout->streams; stream++) {
        const mimosm_complex h0 = scale * wifi_link(rx, r, a++)[column],
                             h1 = stream < layout->stbc ? scale * wifi_link(rx, r, a++)[column] : 0;
        *row++ = h0;
        if (layout->group == 1)
            continue;
        *row++ = -h1;
        *second++ = conjf(h1);
        *second++ = conjf(h0);
    }
}

static void fill_csi(mimosm_wifi_receiver *rx, const wifi_layout *layout, size_t groups)
{
    const size_t entries = rx->n_rx * layout->group * layout->width, all = entries * layout->tones;
    for (size_t i = 0; i < layout->tones; i++)
        for (size_t r = 0; r < rx->n_rx; r++)
            fill_rows(rx, layout, r, layout->columns[i], rx->csi + i * entries + r * layout->width);
    for (size_t group = 1; group < groups; group++)
        memcpy(rx->csi + group * all, rx->csi, all * sizeof *rx->csi);
}

static void detect_run(mimosm_wifi_receiver *rx, const wifi_layout *layout, size_t first,
                       size_t groups)
{
    const wifi_detector *d = detector_of(rx, layout);
    const size_t vectors = groups * layout->tones;
    const mimosm_complex *rows[2 * WIFI_RX];
    for (size_t r = 0; r < 2 * rx->n_rx; r++)
        rows[r] = rx->tones + r * WIFI_ROW;
    for (size_t group = 0; group < groups; group++)
        for (size_t second = 0; second < layout->group; second++)
            rx->take_tones(rx, layout, first + group * layout->group + second, second,
                           rx->tones + second * rx->n_rx * WIFI_ROW + group * layout->tones);
    if (d->plain)
        mimosm_detector_process(d->plain, rows, rx->csi,
                                &(mimosm_detector_output){.soft_bits = rx->soft}, vectors);
    else
        mimosm_large_detector_process(d->large, rows, rx->csi, NULL, rx->soft, vectors);
    rx->code->quantise(rx->soft, vectors * layout->width * layout->bits, levels_per_unit,
                       rx->run_levels);
}

static void reorder(const uint16_t *restrict order, const int8_t *restrict from, size_t count,
                    int8_t *restrict to)
{
    for (size_t i = 0; i < count; i++) {
        const int complement = order[i] % 2;
        to[order[i] / 2] = (int8_t)((from[i] ^ -complement) + complement);
    }
}

void mimosm_wifi_detect(mimosm_wifi_receiver *rx, const mimosm_wifi_mode *mode,
                        const wifi_layout *layout, size_t first, size_t symbols)
{
    const uint16_t *order = *order_of(rx, mode);
    const size_t groups = symbols / layout->group, run = WIFI_RUN / layout->group;
    const size_t sent = layout->tones * layout->width * layout->bits,
                 coded = 2 * layout->group * layout->data_bits;
    fill_csi(rx, layout, groups < run ? groups : run);
    memset(rx->levels, 0, groups * coded);
    for (size_t done = 0; done < groups; done += run) {
        const size_t count = groups - done < run ? groups - done : run;
        detect_run(rx, layout, first + done * layout->group, count);
        for (size_t i = 0; i < count; i++)
            reorder(order, rx->run_levels + i * sent, sent, rx->levels + (done + i) * coded);
    }
}
