/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "interference/irc_private.h"

#include "base/check.h"
#include "base/tables.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static void list_choices(mimosm_irc *irc)
{
    const mimosm_irc_config *config = &irc->config;
    if (config->window || config->method > MIMOSM_IRC_BLOCKS) {
        const size_t length = config->window ? (size_t)config->window : irc->n_pilots;
        irc->choices[irc->n_choices++] =
            mimosm_place_windows(&irc->pool, config, irc->ranked, length, false);
        return;
    }
    for (size_t length = 0; irc->n_choices < MIMOSM_IRC_CHOICES && length < irc->n_pilots;) {
        length = length + irc->n_rx < irc->n_pilots ? length + irc->n_rx : irc->n_pilots;
        irc->choices[irc->n_choices++] =
            mimosm_place_windows(&irc->pool, config, irc->ranked, length, true);
    }
}

static bool add_equaliser(mimosm_irc *irc, mimosm_error *error)
{
    char name[32];
    (void)snprintf(name, sizeof name, "smx-%zutx-qpsk", irc->n_tx);
    irc->streams = mimosm_codebook_create(name, error);
    const mimosm_detector_config config = {irc->streams,       (int)irc->n_rx,        1, 1,
                                           MIMOSM_DETECT_MMSE, MIMOSM_OUTPUT_SYMBOLS, 1, INFINITY};
    irc->equaliser = irc->streams ? mimosm_detector_create(&config, error) : NULL;
    for (size_t r = 0; r < irc->n_rx; r++)
        irc->white[r] = mimosm_pool_alloc(&irc->pool, MIMOSM_IRC_CHUNK, sizeof(mimosm_complex));
    irc->white_csi = mimosm_pool_alloc(&irc->pool, irc->n_rx * irc->n_tx * MIMOSM_IRC_CHUNK,
                                       sizeof(mimosm_complex));
    return irc->equaliser && mimosm_pool_ok(&irc->pool, error);
}

static bool build(mimosm_irc *irc, const mimosm_irc_config *config, mimosm_error *error)
{
    const mimosm_pilot_grid *grid = config->grid;
    mimosm_pool *pool = &irc->pool;
    mimosm_isa_id isa;
    if (!mimosm_choose_isa(&isa, error))
        return false;
    const size_t lanes = mimosm_isa_lanes(isa);
    irc->find_residuals = PICK_KERNEL(mimosm_irc_residuals, isa);
    irc->find_factors = PICK_KERNEL(mimosm_irc_factors, isa);
    irc->combine = PICK_KERNEL(mimosm_irc_combine, isa);
    irc->config = *config;
    irc->n_tx = grid->n_tx;
    irc->n_rx = (size_t)config->n_rx;
    irc->n_pilots = grid->values.n_pilots;
    irc->n_data = grid->values.n_data;
    irc->row = mimosm_padded(irc->n_pilots) + MIMOSM_MAX_LANES;
    irc->ranked = mimosm_rank_pilots(pool, grid);
    irc->data_elements = mimosm_pool_alloc(pool, mimosm_padded(irc->n_data), sizeof(uint32_t));
    irc->pilots = mimosm_table_alloc(pool, mimosm_vectors(irc->n_pilots, lanes) * irc->n_tx, lanes);
    irc->residuals = mimosm_pool_alloc(pool, 2 * irc->n_rx * irc->row, sizeof(float));
    irc->factors = mimosm_pool_alloc(pool, irc->row * irc->n_rx * irc->n_rx, sizeof(float));
    irc->channel = mimosm_pool_complex_lanes(pool, irc->n_rx * irc->n_tx);
    list_choices(irc);
    if (!mimosm_pool_ok(pool, error))
        return false;
    memcpy(irc->data_elements, grid->values.data_elements, irc->n_data * sizeof(uint32_t));
    for (size_t i = 0; i < irc->n_pilots; i++)
        for (size_t a = 0; a < irc->n_tx; a++)
            mimosm_table_put(irc->pilots, lanes, i, irc->n_tx, a,
                             mimosm_pilot_at(grid, irc->ranked[i])[a]);
    return config->whiten || irc->n_tx == 1 || add_equaliser(irc, error);
}

mimosm_irc *mimosm_irc_create(const mimosm_irc_config *config, mimosm_error *error)
{
    mimosm_irc *irc =
        mimosm_check_irc(config, error) ? mimosm_object_create(sizeof *irc, error) : NULL;
    if (irc && build(irc, config, error))
        return irc;
    mimosm_irc_destroy(irc);
    return NULL;
}

/* The rule is pessimistic on purpose: long echoes and 64-QAM. It weighs errors of amplitude, which
 * do a null no harm, and with the true values it would take too long a window. */
static const mimosm_irc_windows *choose(const mimosm_irc *irc, double inr)
{
    const mimosm_irc_windows *best = irc->choices;
    for (const mimosm_irc_windows *other = best + 1; other < irc->choices + irc->n_choices; other++)
        if (mimosm_window_mse(other, irc->n_rx, 1, inr, 8.0 / 21) <
            mimosm_window_mse(best, irc->n_rx, 1, inr, 8.0 / 21))
            best = other;
    return best;
}

int mimosm_irc_window(const mimosm_irc *irc, double inr)
{
    return (int)choose(irc, fmin(inr, 1e30))->length;
}

/* The same output, from data element `first` on. */
static mimosm_irc_output moved_on(const mimosm_irc *irc, const mimosm_irc_output *output,
                                  size_t first, mimosm_complex **signals, float **variances)
{
    const bool whiten = irc->config.whiten;
    for (size_t a = 0; a < (whiten ? irc->n_rx : irc->n_tx); a++) {
        signals[a] = output->signals[a] + first;
        variances[a] = !whiten && output->variances[a] ? output->variances[a] + first : NULL;
    }
    return (mimosm_irc_output){
        .signals = signals,
        .variances = variances,
        .csi = whiten && output->csi ? output->csi + first * irc->n_rx * irc->n_tx : NULL};
}

static void combine_frame(mimosm_irc *irc, const uint32_t *starts, const mimosm_complex *const *rx,
                          const mimosm_complex *csi, const mimosm_irc_output *output, size_t before)
{
    const mimosm_irc_output white = {.signals = irc->white, .csi = irc->white_csi};
    for (size_t first = 0; first < irc->n_data; first += MIMOSM_IRC_CHUNK) {
        const size_t count =
            irc->n_data - first < MIMOSM_IRC_CHUNK ? irc->n_data - first : MIMOSM_IRC_CHUNK;
        mimosm_complex *signals[MIMOSM_MAX_IRC_ANTENNAS];
        float *variances[MIMOSM_MAX_IRC_ANTENNAS];
        const mimosm_irc_output here = moved_on(irc, output, before + first, signals, variances);
        irc->combine(irc, starts, rx, csi, irc->equaliser ? &white : &here, first, count);
        if (irc->equaliser)
            mimosm_detector_process(
                irc->equaliser, (const mimosm_complex *const *)irc->white, irc->white_csi,
                &(mimosm_detector_output){.symbols = signals, .variances = variances}, count);
    }
}

void mimosm_irc_process(mimosm_irc *irc, const mimosm_complex *const *rx, const mimosm_complex *csi,
                        const mimosm_irc_output *output, size_t frames)
{
    const size_t size = irc->config.grid->values.size;
    for (size_t frame = 0; frame < frames; frame++, csi += size * irc->n_rx * irc->n_tx) {
        const mimosm_complex *samples[MIMOSM_MAX_IRC_ANTENNAS];
        for (size_t r = 0; r < irc->n_rx; r++)
            samples[r] = rx[r] + frame * size;
        const mimosm_pilot_powers powers = irc->find_residuals(irc, samples, csi);
        const bool usable = isnormal(powers.received) && isfinite(powers.residual);
        /* Below this floor the residuals are only the samples' rounding. NaN erases the frame. */
        const float noise =
            usable ? fmaxf((float)irc->config.noise_var, 1e-12F * powers.received) : NAN;
        const float inr = usable ? fmaxf(powers.residual / noise - 1, 0) : 0;
        const mimosm_irc_windows *windows = choose(irc, inr);
        if (irc->config.method == MIMOSM_IRC_NONE)
            irc->find_factors(irc, 0, noise * (1 + inr));
        else
            irc->find_factors(irc, windows->length, noise);
        combine_frame(irc, windows->starts, samples, csi, output, frame * irc->n_data);
        if (output->windows)
            output->windows[frame] = (float)windows->length;
        if (output->inrs)
            output->inrs[frame] = inr;
    }
}

bool mimosm_irc_set_noise_var(mimosm_irc *irc, double noise_var, mimosm_error *error)
{
    if (!mimosm_check_noise_var(error, noise_var))
        return false;
    irc->config.noise_var = noise_var;
    return true;
}

void mimosm_irc_destroy(mimosm_irc *irc)
{
    if (!irc)
        return;
    mimosm_detector_destroy(irc->equaliser);
    mimosm_codebook_destroy(irc->streams);
    mimosm_object_destroy(irc);
}
