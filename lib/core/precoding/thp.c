/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "precoding/thp_private.h"

#include "base/check.h"

#include <math.h>

static bool init_end(mimosm_thp_end *end, mimosm_pool *pool, const mimosm_thp_config *config,
                     mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_int(error, "n_tx", config->n_tx, 1, MIMOSM_MAX_LAYERS) ||
        !mimosm_check_int(error, "n_rx (at least n_tx)", config->n_rx, config->n_tx,
                          MIMOSM_MAX_ANTENNAS) ||
        !mimosm_check_hold(error, config->hold) ||
        !mimosm_check_int(error, "ordering", config->ordering, MIMOSM_ORDER_NONE,
                          MIMOSM_ORDER_VBLAST) ||
        (config->filter_bits &&
         !mimosm_check_int(error, "filter_bits, unless 0,", config->filter_bits, 2, 16)) ||
        !mimosm_thp_qam_init(&end->qam, pool, config->modulation, error))
        return false;
    const size_t n_tx = (size_t)config->n_tx, n_rx = (size_t)config->n_rx;
    mimosm_thp_design_init(&end->design, pool, n_tx, n_rx, config->ordering);
    mimosm_csi_input_init(&end->csi, pool, config->hold, n_rx * n_tx);
    end->design.filter_step = config->filter_bits ? ldexpf(8, -config->filter_bits) : 0;
    end->gain = (float)mimosm_thp_gain(&end->qam, n_tx);
    end->mmse = config->mmse;
    return mimosm_pool_ok(pool, error);
}

static double loading_of(const mimosm_thp_end *end, double noise_var)
{
    return end->mmse ? (double)end->design.layers * noise_var : 0;
}

mimosm_thp_precoder *mimosm_thp_precoder_create(const mimosm_thp_config *config,
                                                mimosm_error *error)
{
    mimosm_isa_id isa;
    mimosm_thp_precoder *precoder = mimosm_object_create(sizeof *precoder, error);
    if (precoder && mimosm_choose_isa(&isa, error) &&
        init_end(&precoder->end, &precoder->pool, config, error) &&
        mimosm_thp_precoder_set_noise_var(precoder, config->noise_var, error)) {
        precoder->encode = PICK_KERNEL(mimosm_thp_encode, isa);
        return precoder;
    }
    mimosm_thp_precoder_destroy(precoder);
    return NULL;
}

int mimosm_thp_precoder_bits(const mimosm_thp_precoder *precoder)
{
    return (int)(precoder->end.qam.bits * precoder->end.design.layers);
}

void mimosm_thp_precoder_process(mimosm_thp_precoder *precoder, const uint8_t *bits,
                                 const mimosm_complex *csi, mimosm_complex *const *tx,
                                 size_t vectors)
{
    precoder->encode(&precoder->end, bits, csi, tx, vectors);
    mimosm_csi_input_advance(&precoder->end.csi, csi, vectors);
}

bool mimosm_thp_precoder_set_noise_var(mimosm_thp_precoder *precoder, double noise_var,
                                       mimosm_error *error)
{
    if (!mimosm_check_noise_var(error, noise_var))
        return false;
    mimosm_thp_design_load(&precoder->end.design, loading_of(&precoder->end, noise_var));
    return true;
}

void mimosm_thp_precoder_reset(mimosm_thp_precoder *precoder)
{
    mimosm_csi_input_reset(&precoder->end.csi);
}

void mimosm_thp_precoder_destroy(mimosm_thp_precoder *precoder) { mimosm_object_destroy(precoder); }

static bool build_receiver(mimosm_thp_receiver *receiver, const mimosm_thp_receiver_config *config,
                           mimosm_error *error)
{
    mimosm_pool *pool = &receiver->pool;
    mimosm_thp_design *design = &receiver->end.design;
    mimosm_isa_id isa;
    if (!mimosm_check_given(error, "config", config) || !mimosm_choose_isa(&isa, error) ||
        !init_end(&receiver->end, pool, &config->link, error) ||
        (config->follows && !mimosm_check_hold(error, config->known_hold)) ||
        !mimosm_decisions_init(&receiver->out, pool, receiver->end.qam.bits * design->layers,
                               &config->output, error))
        return false;
    receiver->decode = PICK_KERNEL(mimosm_thp_decode, isa);
    receiver->decisions = config->output;
    receiver->wrap_all = config->wrap_all;
    receiver->follows = config->follows;
    if (config->follows) {
        mimosm_thp_design_init(&receiver->known_design, pool, design->layers, design->rows,
                               design->ordering);
        mimosm_csi_input_init(&receiver->known, pool, config->known_hold,
                              design->layers * design->rows);
        receiver->known_design.filter_step = design->filter_step;
    }
    if (config->follows || design->filter_step)
        receiver->mixing = mimosm_pool_complex_lanes(pool, design->layers * design->layers);
    receiver->margins = mimosm_pool_real_lanes(pool, receiver->out.bits);
    return mimosm_pool_ok(pool, error) &&
           mimosm_thp_receiver_set_noise_var(receiver, config->link.noise_var, error);
}

mimosm_thp_receiver *mimosm_thp_receiver_create(const mimosm_thp_receiver_config *config,
                                                mimosm_error *error)
{
    mimosm_thp_receiver *receiver = mimosm_object_create(sizeof *receiver, error);
    if (receiver && build_receiver(receiver, config, error))
        return receiver;
    mimosm_thp_receiver_destroy(receiver);
    return NULL;
}

/* The square QAM that every antenna sends on its own, or NULL. */
static const mimosm_point_set *common_square(const mimosm_codebook *codebook)
{
    const mimosm_layout *layout = codebook->layouts;
    if (codebook->n_combinations != 1 || layout->n_sets != codebook->n_tx)
        return NULL;
    for (size_t a = 0; a < codebook->n_tx; a++)
        if (layout->sets[a] != layout->sets[0])
            return NULL;
    return layout->sets[0]->qam && layout->sets[0]->bits % 2 == 0 ? layout->sets[0] : NULL;
}

mimosm_thp_receiver *mimosm_vblast_create(const mimosm_codebook *codebook,
                                          const mimosm_thp_config *link,
                                          const mimosm_decisions *output, mimosm_error *error)
{
    if (!mimosm_check_given(error, "codebook", codebook) ||
        !mimosm_check_given(error, "config", link) || !mimosm_check_given(error, "output", output))
        return NULL;
    const mimosm_point_set *set = common_square(codebook);
    if (!set || codebook->n_tx > MIMOSM_MAX_LAYERS) {
        mimosm_fail(error,
                    "codebook must be smx with one square QAM on up to %d antennas, as "
                    "smx-4tx-16qam is, not \"%.40s\"",
                    MIMOSM_MAX_LAYERS, codebook->name);
        return NULL;
    }
    mimosm_thp_receiver_config config = {.link = *link, .output = *output};
    config.link.n_tx = (int)codebook->n_tx;
    config.link.modulation = set->name;
    config.link.filter_bits = 0;
    mimosm_thp_receiver *receiver = mimosm_thp_receiver_create(&config, error);
    if (receiver) {
        receiver->cancels = true;
        receiver->end.gain = (float)(1 / sqrt(codebook->energy));
    }
    return receiver;
}

int mimosm_thp_receiver_bits(const mimosm_thp_receiver *receiver)
{
    return (int)receiver->out.bits;
}

void mimosm_thp_receiver_process(mimosm_thp_receiver *receiver, const mimosm_complex *const *rx,
                                 const mimosm_complex *csi, const mimosm_complex *known,
                                 void *output, size_t vectors)
{
    receiver->decode(receiver, rx, csi, known, output, vectors);
    mimosm_csi_input_advance(&receiver->end.csi, csi, vectors);
    if (receiver->follows)
        mimosm_csi_input_advance(&receiver->known, known, vectors);
}

bool mimosm_thp_receiver_set_noise_var(mimosm_thp_receiver *receiver, double noise_var,
                                       mimosm_error *error)
{
    if (!mimosm_decisions_set_noise(&receiver->out, &receiver->decisions, noise_var, error))
        return false;
    mimosm_thp_design_load(&receiver->end.design, loading_of(&receiver->end, noise_var));
    mimosm_thp_design_load(&receiver->known_design, loading_of(&receiver->end, noise_var));
    return true;
}

void mimosm_thp_receiver_reset(mimosm_thp_receiver *receiver)
{
    mimosm_csi_input_reset(&receiver->end.csi);
    mimosm_csi_input_reset(&receiver->known);
}

void mimosm_thp_receiver_destroy(mimosm_thp_receiver *receiver) { mimosm_object_destroy(receiver); }
