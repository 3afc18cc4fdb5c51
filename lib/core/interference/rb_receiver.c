/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "interference/rb_receiver_private.h"

#include "base/check.h"
#include "interference/windows.h"

/* The antenna with a pilot on the element: −1 for none, and −2 for several. */
static int sender_of(const mimosm_pilot_grid *grid, size_t element)
{
    int sender = -1;
    for (size_t a = 0; a < grid->n_tx; a++)
        if (mimosm_pilot_at(grid, element)[a] != 0)
            sender = sender == -1 ? (int)a : -2;
    return sender;
}

static bool read_cell(mimosm_cell *cell, mimosm_rb_receiver *receiver, const char *name,
                      const mimosm_pilot_grid *grid, mimosm_error *error)
{
    const size_t width = (size_t)receiver->config.width;
    if (grid->n_tx > MIMOSM_MAX_CELL_ANTENNAS)
        return mimosm_fail(error, "%s must have up to %d antennas, not %zu", name,
                           MIMOSM_MAX_CELL_ANTENNAS, grid->n_tx);
    cell->n_tx = grid->n_tx;
    cell->values = mimosm_pool_alloc(&receiver->pool, receiver->size, sizeof *cell->values);
    for (size_t a = 0; a < cell->n_tx; a++)
        cell->pilots[a].places =
            mimosm_pool_alloc(&receiver->pool, grid->symbols * width, sizeof(uint32_t));
    if (!mimosm_pool_ok(&receiver->pool, error))
        return false;
    for (size_t element = 0; element < receiver->size; element++) {
        const size_t twin = element - element % grid->n_subcarriers / width * width;
        const int sender = sender_of(grid, element);
        if (sender == -2)
            return mimosm_fail(error, "the antennas of %s must take turns with their pilots", name);
        if (sender != sender_of(grid, twin) ||
            !grid->values.config.data_mask[element] != !grid->values.config.data_mask[twin])
            return mimosm_fail(error, "%s must repeat its pattern every width = %zu subcarriers",
                               name, width);
        if (sender >= 0)
            cell->values[element] = (mimosm_complex)mimosm_pilot_at(grid, element)[sender];
        if (sender >= 0 && twin == element)
            cell->pilots[sender].places[cell->pilots[sender].count++] = (uint32_t)element;
    }
    for (size_t a = 0; a < cell->n_tx; a++) {
        cell->n_pilots += cell->pilots[a].count;
        if (cell->pilots[a].count < 2)
            return mimosm_fail(
                error, "%s must have at least 2 pilots for each antenna in a resource block", name);
    }
    return true;
}

static bool sort_data(mimosm_rb_receiver *receiver, mimosm_error *error)
{
    const mimosm_pilot_grid *grid = receiver->config.grid;
    receiver->ranks = mimosm_pool_alloc(&receiver->pool, receiver->size, sizeof(uint32_t));
    receiver->plain.places = mimosm_pool_alloc(&receiver->pool, receiver->n_data, sizeof(uint32_t));
    if (!mimosm_pool_ok(&receiver->pool, error))
        return false;
    size_t covered = 0;
    for (size_t i = 0; i < receiver->n_data; i++) {
        const uint32_t element = grid->values.data_elements[i];
        receiver->ranks[element] = (uint32_t)i;
        if (sender_of(receiver->config.neighbour, element) >= 0)
            covered++;
        else if (element % grid->n_subcarriers < (size_t)receiver->config.width)
            receiver->plain.places[receiver->plain.count++] = element;
    }
    return covered == receiver->neighbour.n_pilots * receiver->blocks ||
           mimosm_fail(error, "the pilots of neighbour must all fall on data of grid; in LTE, take "
                              "a cell_id that differs modulo 3");
}

static bool build(mimosm_rb_receiver *receiver, const mimosm_rb_config *config, mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_irc_grid(config->grid, config->n_rx, error) ||
        !mimosm_check_given(error, "neighbour", config->neighbour) ||
        !mimosm_check_int(error, "method", config->method, MIMOSM_RB_MRC, MIMOSM_RB_LMMSE_C) ||
        !mimosm_choose_isa(&isa, error))
        return false;
    const mimosm_pilot_grid *grid = config->grid;
    if (config->width < 1 || grid->n_subcarriers % (size_t)config->width)
        return mimosm_fail(error, "width must divide the %zu subcarriers of grid, not be %d",
                           grid->n_subcarriers, config->width);
    if (config->neighbour->symbols != grid->symbols ||
        config->neighbour->n_subcarriers != grid->n_subcarriers)
        return mimosm_fail(error, "neighbour must have the %zu symbols and %zu subcarriers of grid",
                           grid->symbols, grid->n_subcarriers);
    receiver->receive = PICK_KERNEL(mimosm_receive_blocks, isa);
    receiver->config = *config;
    receiver->n_rx = (size_t)config->n_rx;
    receiver->size = grid->values.size;
    receiver->n_data = grid->values.n_data;
    receiver->blocks = grid->n_subcarriers / (size_t)config->width;
    if (!read_cell(&receiver->own, receiver, "grid", grid, error) ||
        !read_cell(&receiver->neighbour, receiver, "neighbour", config->neighbour, error))
        return false;
    /* With fewer residuals than antennas the covariance is singular, and these methods do not load
     * it. */
    const int residuals = (int)(receiver->own.n_pilots - grid->n_tx);
    return (config->method == MIMOSM_RB_MRC ||
            mimosm_check_int(error, "n_rx, for the pilots of a resource block,", config->n_rx, 2,
                             residuals)) &&
           sort_data(receiver, error) &&
           mimosm_rb_receiver_set_powers(receiver, config->noise_var, config->interferer_var,
                                         error);
}

mimosm_rb_receiver *mimosm_rb_receiver_create(const mimosm_rb_config *config, mimosm_error *error)
{
    mimosm_rb_receiver *receiver = mimosm_object_create(sizeof *receiver, error);
    if (receiver && build(receiver, config, error))
        return receiver;
    mimosm_rb_receiver_destroy(receiver);
    return NULL;
}

void mimosm_rb_receiver_process(mimosm_rb_receiver *receiver, const mimosm_complex *const *rx,
                                const mimosm_complex *precoders, mimosm_complex *symbols,
                                float *variances, size_t frames)
{
    receiver->receive(receiver, rx, precoders, symbols, variances, frames);
}

bool mimosm_rb_receiver_set_powers(mimosm_rb_receiver *receiver, double noise_var,
                                   double interferer_var, mimosm_error *error)
{
    if (!mimosm_check_noise_var(error, noise_var) ||
        !mimosm_check_real(error, "interferer_var", interferer_var, 0, 1e30))
        return false;
    receiver->config.noise_var = noise_var;
    receiver->config.interferer_var = interferer_var;
    return true;
}

void mimosm_rb_receiver_destroy(mimosm_rb_receiver *receiver) { mimosm_object_destroy(receiver); }
