/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "precoding/thp_downlink_private.h"

#include "base/check.h"

#include <gnuradio/mimosm/core/pilot_grid.h>

static bool init_layout(mimosm_downlink_layout *layout, mimosm_pool *pool,
                        const mimosm_downlink_frame *frame, mimosm_error *error)
{
    if (!mimosm_check_given(error, "frame", frame) ||
        !mimosm_check_int(error, "users", frame->users, 1, MIMOSM_MAX_LAYERS) ||
        !mimosm_check_int(error, "block", frame->block, 1, 65536) ||
        !mimosm_check_int(error, "pilots", frame->pilots, 1, 256) ||
        !mimosm_check_int(error, "subcarriers", frame->subcarriers, 1, MIMOSM_MAX_FFT_SIZE) ||
        !mimosm_check_int(error, "(users x pilots + block) x subcarriers",
                          (int64_t)(frame->users * frame->pilots + frame->block) *
                              frame->subcarriers,
                          1, MIMOSM_MAX_ELEMENTS) ||
        !mimosm_thp_qam_init(&layout->qam, pool, frame->modulation, error))
        return false;
    layout->users = (size_t)frame->users;
    layout->block = (size_t)frame->block;
    layout->pilots = (size_t)frame->pilots;
    layout->subcarriers = (size_t)frame->subcarriers;
    layout->lead = layout->users * layout->pilots * layout->subcarriers;
    layout->data = layout->block * layout->subcarriers;
    layout->gain = (float)mimosm_thp_gain(&layout->qam, layout->users);
    return true;
}

mimosm_thp_downlink *mimosm_thp_downlink_create(const mimosm_downlink_frame *frame, int n_tx,
                                                mimosm_ordering ordering, mimosm_error *error)
{
    mimosm_isa_id isa;
    mimosm_thp_downlink *precoder = mimosm_object_create(sizeof *precoder, error);
    if (precoder && mimosm_choose_isa(&isa, error) &&
        init_layout(&precoder->layout, &precoder->pool, frame, error) &&
        mimosm_check_int(error, "n_tx (at least users)", n_tx, frame->users, MIMOSM_MAX_ANTENNAS) &&
        mimosm_check_int(error, "ordering", ordering, MIMOSM_ORDER_NONE, MIMOSM_ORDER_VBLAST)) {
        precoder->precode = PICK_KERNEL(mimosm_precode_downlink, isa);
        mimosm_thp_design_init(&precoder->design, &precoder->pool, precoder->layout.users,
                               (size_t)n_tx, ordering);
        if (mimosm_pool_ok(&precoder->pool, error))
            return precoder;
    }
    mimosm_thp_downlink_destroy(precoder);
    return NULL;
}

int mimosm_thp_downlink_bits(const mimosm_thp_downlink *precoder)
{
    return (int)precoder->layout.qam.bits;
}

void mimosm_thp_downlink_process(mimosm_thp_downlink *precoder, const uint8_t *const *bits,
                                 const mimosm_complex *csi, mimosm_complex *const *tx,
                                 size_t frames)
{
    precoder->precode(precoder, bits, csi, tx, frames);
}

void mimosm_thp_downlink_destroy(mimosm_thp_downlink *precoder) { mimosm_object_destroy(precoder); }

static bool build_user(mimosm_thp_user *receiver, const mimosm_thp_user_config *config,
                       mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_check_given(error, "config", config) || !mimosm_choose_isa(&isa, error) ||
        !init_layout(&receiver->layout, &receiver->pool, &config->frame, error) ||
        !mimosm_check_int(error, "user", config->user, 0, config->frame.users - 1) ||
        !mimosm_check_int(error, "sweeps", config->sweeps, 0, 1000))
        return false;
    receiver->receive = PICK_KERNEL(mimosm_receive_downlink, isa);
    receiver->user = (size_t)config->user;
    receiver->sweeps = config->sweeps;
    receiver->decisions = config->output;
    return mimosm_decisions_init(&receiver->out, &receiver->pool, receiver->layout.qam.bits,
                                 &config->output, error) &&
           mimosm_thp_user_set_noise_var(receiver, config->noise_var, error);
}

mimosm_thp_user *mimosm_thp_user_create(const mimosm_thp_user_config *config, mimosm_error *error)
{
    mimosm_thp_user *receiver = mimosm_object_create(sizeof *receiver, error);
    if (receiver && build_user(receiver, config, error))
        return receiver;
    mimosm_thp_user_destroy(receiver);
    return NULL;
}

int mimosm_thp_user_bits(const mimosm_thp_user *receiver) { return (int)receiver->out.bits; }

void mimosm_thp_user_process(mimosm_thp_user *receiver, const mimosm_complex *rx, void *output,
                             size_t frames)
{
    receiver->receive(receiver, rx, output, frames);
}

bool mimosm_thp_user_set_noise_var(mimosm_thp_user *receiver, double noise_var, mimosm_error *error)
{
    if (!mimosm_decisions_set_noise(&receiver->out, &receiver->decisions, noise_var, error))
        return false;
    receiver->noise_var = (float)noise_var;
    return true;
}

void mimosm_thp_user_destroy(mimosm_thp_user *receiver) { mimosm_object_destroy(receiver); }
