/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "precoding/mode_switch_private.h"

#include "base/check.h"

#include <complex.h>
#include <math.h>
#include <string.h>

enum { CHUNK = MIMOSM_SWITCH_CHUNK };

/* The first symbol's gap is 0, an edge or a diagonal; a factor of j turns any into these. */
static void list_gaps(mimosm_mode_switch *link)
{
    const mimosm_complex leading[2] = {(float)M_SQRT2, (float)M_SQRT2 * (1 + I)};
    size_t count = 0;
    for (size_t i = 0; i < 2; i++) {
        link->gaps[count++][1] = leading[i];
        for (int re = -1; re <= 1; re++) {
            for (int im = -1; im <= 1; im++) {
                link->gaps[count][0] = leading[i];
                link->gaps[count++][1] = (float)M_SQRT2 * ((float)re + (float)im * I);
            }
        }
    }
}

static bool add_mode(mimosm_mode_switch *link, size_t mode, mimosm_error *error)
{
    const mimosm_decisions *output = &link->config.output;
    link->codebooks[mode] = mimosm_codebook_create(mode ? "smx-2tx-qpsk" : "alamouti-16qam", error);
    link->mappers[mode] =
        link->codebooks[mode] ? mimosm_mapper_create(link->codebooks[mode], error) : NULL;
    const mimosm_detector_config config = {link->codebooks[mode],
                                           (int)link->n_rx,
                                           1,
                                           1,
                                           mode ? MIMOSM_DETECT_ML : MIMOSM_DETECT_COMBINE,
                                           output->soft ? MIMOSM_OUTPUT_SOFT_BITS
                                                        : MIMOSM_OUTPUT_BITS,
                                           output->llr_scale,
                                           output->llr_clip};
    link->detectors[mode] = link->mappers[mode] ? mimosm_detector_create(&config, error) : NULL;
    link->channels[mode] =
        mimosm_pool_alloc(&link->pool, link->n_rx * 4 * CHUNK, sizeof(mimosm_complex));
    return link->detectors[mode] != NULL;
}

static bool build(mimosm_mode_switch *link, const mimosm_mode_switch_config *config,
                  mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_given(error, "stats", config->stats) ||
        !mimosm_check_int(error, "the n_tx of stats", config->stats->values.n_tx, 2, 2) ||
        !mimosm_check_hold(error, config->hold) || !mimosm_check_hold(error, config->known_hold) ||
        !mimosm_choose_isa(&isa, error))
        return false;
    link->decide = PICK_KERNEL(mimosm_decide_modes, isa);
    link->config = *config;
    link->n_rx = (size_t)config->stats->values.n_rx;
    list_gaps(link);
    mimosm_csi_input_init(&link->known, &link->pool, config->known_hold, 2 * link->n_rx);
    mimosm_csi_input_init(&link->csi, &link->pool, config->hold, 2 * link->n_rx);
    link->lanes = mimosm_pool_complex_lanes(&link->pool, 2 * link->n_rx);
    link->apply = mimosm_apply_channel_create(
        &(mimosm_apply_channel_config){.n_tx = 2, .n_rx = 2, .hold = 1}, error);
    link->product = mimosm_effective_channel_create(2, (int)link->n_rx, 2, error);
    return link->apply && link->product && add_mode(link, 0, error) && add_mode(link, 1, error) &&
           mimosm_transmit_modes_init(&link->eigen, &link->pool, config->stats, 1, error) &&
           mimosm_mode_switch_set_noise_var(link, config->noise_var, error);
}

mimosm_mode_switch *mimosm_mode_switch_create(const mimosm_mode_switch_config *config,
                                              mimosm_error *error)
{
    mimosm_mode_switch *link = mimosm_object_create(sizeof *link, error);
    if (link && build(link, config, error))
        return link;
    mimosm_mode_switch_destroy(link);
    return NULL;
}

/* Decides the next chunk, and returns its size. */
static size_t choose(mimosm_mode_switch *link, const mimosm_complex *known, size_t done,
                     size_t codewords)
{
    const size_t count = codewords - done < CHUNK ? codewords - done : CHUNK;
    link->decide(link, known, done, count);
    for (size_t use = 0; use < 2 * count; use++)
        memcpy(link->chosen[use], link->precoders[link->modes[use / 2] > 0], sizeof *link->chosen);
    return count;
}

void mimosm_mode_switch_encode(mimosm_mode_switch *link, const uint8_t *bits,
                               const mimosm_complex *known, mimosm_complex *const *tx, float *modes,
                               size_t codewords)
{
    for (size_t done = 0; done < codewords; done += CHUNK) {
        const size_t count = choose(link, known, done, codewords);
        for (size_t mode = 0; mode < 2; mode++)
            mimosm_mapper_process(
                link->mappers[mode], bits + 8 * done,
                (mimosm_complex *[]){link->symbols[mode][0], link->symbols[mode][1]},
                count << mode);
        for (size_t i = 0; i < count; i++) {
            for (size_t a = 0; link->modes[i] > 0 && a < 2; a++)
                memcpy(link->symbols[0][a] + 2 * i, link->symbols[1][a] + 2 * i,
                       2 * sizeof(mimosm_complex));
            if (modes)
                modes[done + i] = link->modes[i] > 0 ? 1 : 0;
        }
        mimosm_apply_channel_process(
            link->apply, (const mimosm_complex *[]){link->symbols[0][0], link->symbols[0][1]},
            (const mimosm_complex *)link->chosen,
            (mimosm_complex *[]){tx[0] + 2 * done, tx[1] + 2 * done}, 2 * count);
    }
    mimosm_csi_input_advance(&link->known, known, 2 * codewords);
}

void mimosm_mode_switch_detect(mimosm_mode_switch *link, const mimosm_complex *const *rx,
                               const mimosm_complex *csi, const mimosm_complex *known, void *output,
                               size_t codewords)
{
    const size_t links = 2 * link->n_rx, size = 8 * (link->config.output.soft ? sizeof(float) : 1);
    for (size_t done = 0; done < codewords; done += CHUNK) {
        const size_t count = choose(link, known, done, codewords);
        for (size_t use = 0; use < 2 * count; use++)
            memcpy(link->channels[0] + use * links, mimosm_csi_at(&link->csi, csi, 2 * done + use),
                   links * sizeof *csi);
        mimosm_effective_channel_process(link->product, link->channels[0],
                                         (const mimosm_complex *)link->chosen, link->channels[1],
                                         2 * count);
        const mimosm_complex *samples[MIMOSM_MAX_ANTENNAS];
        for (size_t r = 0; r < link->n_rx; r++)
            samples[r] = rx[r] + 2 * done;
        for (size_t mode = 0; mode < 2; mode++)
            mimosm_detector_process(
                link->detectors[mode], samples, link->channels[1],
                &(mimosm_detector_output){.bits = (uint8_t *)link->decided[mode],
                                          .soft_bits = link->decided[mode]},
                count << mode);
        for (size_t i = 0; i < count; i++) {
            char *to = memcpy((char *)output + (done + i) * size,
                              (char *)link->decided[link->modes[i] > 0] + i * size, size);
            if (link->modes[i] < 0)
                memset(to, 0, size);
        }
    }
    mimosm_mode_switch_skip(link, csi, known, 2 * codewords);
}

void mimosm_mode_switch_skip(mimosm_mode_switch *link, const mimosm_complex *csi,
                             const mimosm_complex *known, size_t uses)
{
    mimosm_csi_input_advance(&link->known, known, uses);
    mimosm_csi_input_advance(&link->csi, csi, uses);
}

bool mimosm_mode_switch_set_noise_var(mimosm_mode_switch *link, double noise_var,
                                      mimosm_error *error)
{
    for (size_t mode = 0; mode < 2; mode++) {
        if (!mimosm_detector_set_noise_var(link->detectors[mode], noise_var, error))
            return false;
        mimosm_covariance_precoder(&link->eigen,
                                   mimosm_design_snr(link->codebooks[mode], link->n_rx, noise_var),
                                   link->precoders[mode]);
    }
    return true;
}

void mimosm_mode_switch_reset(mimosm_mode_switch *link)
{
    mimosm_csi_input_reset(&link->known);
    mimosm_csi_input_reset(&link->csi);
}

void mimosm_mode_switch_destroy(mimosm_mode_switch *link)
{
    if (!link)
        return;
    for (size_t mode = 0; mode < 2; mode++) {
        mimosm_detector_destroy(link->detectors[mode]);
        mimosm_mapper_destroy(link->mappers[mode]);
        mimosm_codebook_destroy(link->codebooks[mode]);
    }
    mimosm_apply_channel_destroy(link->apply);
    mimosm_effective_channel_destroy(link->product);
    mimosm_object_destroy(link);
}
