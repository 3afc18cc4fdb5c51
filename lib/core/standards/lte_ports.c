/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "standards/lte_ports.h"

#include "base/check.h"
#include "frame/pilot_grid_private.h"
#include "standards/lte_models.h"

#include <string.h>

enum { MEMORY = 8 }; /* frames over which a port's share and the models' costs are averaged */
static const double least_share = 0.02;

static const lte_model models[LTE_PAIR_MODELS] = {
    {.reach = 1, .doppler = 30},  /* a line of sight, or near echoes */
    {.reach = 4, .doppler = 30},  /* echoes that fill the prefix */
    {.reach = 8, .doppler = 100}, /* and that go beyond it */
    {.reach = 4, .doppler = 400}, /* a train */
    {.reach = 2, .doppler = 30, .imbalance_db = 13},
    {.reach = 2, .doppler = 30, .imbalance_db = -13},
};

static bool make_grid(lte_link *link, const mimosm_pilot_grid *pilots, const size_t *numbers,
                      size_t n_tx, const uint8_t *data_mask, mimosm_error *error)
{
    double complex own[2 * LTE_ELEMENTS];
    for (size_t i = 0; i < n_tx * LTE_ELEMENTS; i++)
        own[i] = mimosm_pilot_at(pilots, i / n_tx)[numbers[i % n_tx]];
    link->grid = mimosm_lte_grid_create(n_tx, LTE_SYMBOLS, LTE_TONES, own, data_mask, error);
    return link->grid;
}

static bool make_models(lte_link *link, size_t n_rx, mimosm_tracker_config *config,
                        mimosm_error *error)
{
    const size_t n_tx = link->grid->n_tx;
    *config = (mimosm_tracker_config){.grid = link->grid,
                                      .models = (const mimosm_channel_stats *const *)link->models,
                                      .n_models = n_tx == 1 ? LTE_MODELS : LTE_PAIR_MODELS,
                                      .noise = {.kind = MIMOSM_NOISE_UNKNOWN},
                                      .noise_frames = 1, /* the gain may step */
                                      .model_frames = MEMORY};
    for (size_t i = 0; i < config->n_models; i++) {
        link->models[i] = mimosm_lte_model_create(&models[i], n_tx, n_rx, error);
        if (!link->models[i])
            return false;
    }
    return true;
}

bool mimosm_lte_port_init(lte_port *port, mimosm_pool *pool, const mimosm_pilot_grid *pilots,
                          size_t number, const uint8_t *data_mask, size_t n_rx, bool least_squares,
                          mimosm_error *error)
{
    *port = (lte_port){.measures = !least_squares, .share = 1};
    lte_link *link = &port->link;
    uint8_t wanted[LTE_ELEMENTS];
    for (size_t i = 0; i < LTE_ELEMENTS; i++)
        wanted[i] =
            data_mask[i] || (i >= LTE_TONES && mimosm_pilot_at(pilots, i - LTE_TONES)[number] != 0);
    if (!make_grid(link, pilots, &number, 1, wanted, error))
        return false;
    const size_t count = link->grid->values.n_data;
    port->csi = mimosm_pool_alloc(pool, LTE_ELEMENTS * n_rx, sizeof *port->csi);
    port->made = mimosm_pool_alloc(pool, count * n_rx, sizeof *port->csi);
    for (size_t a = 0; a < n_rx; a++)
        port->unused.at[a] = mimosm_pool_alloc(pool, count, sizeof *port->csi);
    if (!mimosm_pool_ok(pool, error))
        return false;
    const mimosm_least_squares_config lines = {link->grid, (int)n_rx, 1, MIMOSM_INTERPOLATE_MEAN,
                                               0};
    mimosm_tracker_config config;
    if (least_squares)
        link->estimator = mimosm_ls_estimator_create(&lines, false, error);
    else if (make_models(link, n_rx, &config, error))
        link->estimator = mimosm_lmmse_estimator_create(&config, false, error);
    return link->estimator;
}

void mimosm_lte_scale(const lte_front *front, const lte_rows *grid, double power,
                      const lte_rows *scaled)
{
    const float gain = power > 0 ? (float)(1 / sqrt(power)) : 0;
    for (size_t a = 0; a < front->n_rx; a++)
        front->condition(grid->at[a], scaled->at[a], LTE_ELEMENTS, 0, gain, INFINITY);
}

void mimosm_lte_port_estimate(lte_port *port, const lte_front *front, const lte_rows *grid,
                              const lte_rows *scaled)
{
    const mimosm_pilot_grid_values *values = &port->link.grid->values;
    const size_t n_rx = front->n_rx;
    double total = 0;
    for (size_t a = 0; a < n_rx; a++)
        for (size_t p = 0; p < values->n_pilots; p++)
            total += lte_power(grid->at[a][values->pilot_elements[p]]);
    /* The first frame is needed for the share, and so is estimated twice. */
    do {
        float noise = NAN;
        port->power = (float)(port->share * total / (double)(n_rx * values->n_pilots));
        mimosm_lte_scale(front, grid, port->power, scaled);
        mimosm_estimator_process(port->link.estimator, lte_read(scaled),
                                 &(mimosm_estimates){port->unused.at, port->made, NULL},
                                 &(mimosm_frame_reports){NULL, &noise}, 1, 0);
        port->averaged += port->averaged < MEMORY;
        if (port->measures && isfinite(noise))
            port->share +=
                (fmax(1 - noise * port->share, least_share) - port->share) / port->averaged;
    } while (port->averaged == 1);

    const float size = sqrtf(port->power);
    for (size_t i = 0; i < values->n_data; i++)
        for (size_t a = 0; a < n_rx; a++)
            port->csi[values->data_elements[i] * n_rx + a] = size * port->made[i * n_rx + a];
    for (size_t p = 0; p < values->n_pilots; p++) {
        mimosm_complex *own = port->csi + values->pilot_elements[p] * n_rx;
        memcpy(own, own + LTE_TONES * n_rx, n_rx * sizeof *own);
    }
}

bool mimosm_lte_robust_init(lte_link *link, const mimosm_pilot_grid *pilots, const size_t *numbers,
                            const uint8_t *data_mask, const mimosm_codebook *codebook, size_t n_rx,
                            mimosm_error *error)
{
    mimosm_robust_config config = {.codebook = codebook,
                                   .metric = MIMOSM_METRIC_ROBUST,
                                   .soft = true,
                                   .llr_scale = 1,
                                   .llr_clip = INFINITY};
    if (make_grid(link, pilots, numbers, (size_t)mimosm_codebook_n_tx(codebook), data_mask,
                  error) &&
        make_models(link, n_rx, &config.tracking, error))
        link->detector = mimosm_robust_detector_create(&config, error);
    return link->detector;
}

void mimosm_lte_link_free(lte_link *link)
{
    mimosm_estimator_destroy(link->estimator);
    mimosm_robust_detector_destroy(link->detector);
    for (size_t i = 0; i < LTE_PAIR_MODELS; i++)
        mimosm_channel_stats_destroy(link->models[i]);
    mimosm_pilot_grid_destroy(link->grid);
    *link = (lte_link){0};
}
