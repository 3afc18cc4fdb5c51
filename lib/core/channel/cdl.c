/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Builds the tables of a CDL channel's rays, and finds the Kronecker channel nearest to it. */
#include "base/check.h"
#include "channel/ray_moments.h"

#include <complex.h>
#include <string.h>

static const double longest_delay_spread = 1e-3; /* seconds; beyond it, the unit is mistaken */

struct mimosm_cdl {
    mimosm_pool pool;
    mimosm_cdl_values values;
    mimosm_rays rays;
    mimosm_channel_stats *nearest;
    mimosm_channel_stats with_rays; /* a shallow copy of it */
};

/* What creation needs only for a while. */
typedef struct {
    mimosm_pool pool;
    mimosm_clusters clusters;
    mimosm_ray_moments moments;
} workspace;

/* With `shifts`, this end moves along `travel`. */
static void tabulate(mimosm_ray_end *end, const mimosm_clusters *clusters, size_t azimuth,
                     size_t zenith, const double *travel, float *shifts)
{
    for (size_t i = 0; i < clusters->paths.count * MIMOSM_RAY_PAIRS; i++) {
        const size_t n = i / MIMOSM_RAY_PAIRS;
        const mimosm_direction direction =
            mimosm_direction_of(clusters->angles[azimuth][n][i / MIMOSM_RAYS % MIMOSM_RAYS],
                                clusters->angles[zenith][n][i % MIMOSM_RAYS]);
        const mimosm_incidence incidence = mimosm_array_incidence(&end->array, &direction);
        for (size_t k = 0; k < 2; k++) {
            end->incidences[i][k] = (float)incidence.field[k];
            end->incidences[i][2 + k] = (float)incidence.cycles[k];
        }
        if (shifts)
            shifts[i] = (float)mimosm_dot3(direction.outward, travel);
    }
}

static bool build_rays(mimosm_cdl *cdl, const mimosm_cdl_config *config, const workspace *work,
                       mimosm_error *error)
{
    mimosm_rays *rays = &cdl->rays;
    if (!mimosm_array_init(&rays->base.array, &config->base, error) ||
        !mimosm_array_init(&rays->terminal.array, &config->terminal, error))
        return false;
    rays->n_clusters = work->clusters.paths.count;
    rays->n_paths = config->delay_spread > 0 ? rays->n_clusters : 1;
    rays->cross_polar = (float)sqrt(work->clusters.leakage);
    rays->base.link_step = config->uplink ? rays->terminal.array.elements : 1;
    rays->terminal.link_step = config->uplink ? 1 : rays->base.array.elements;
    const size_t pairs = rays->n_clusters * MIMOSM_RAY_PAIRS;
    rays->base.incidences = mimosm_pool_alloc(&cdl->pool, pairs, sizeof(float[4]));
    rays->terminal.incidences = mimosm_pool_alloc(&cdl->pool, pairs, sizeof(float[4]));
    rays->shifts = mimosm_pool_alloc(&cdl->pool, pairs, sizeof *rays->shifts);
    if (!mimosm_pool_ok(&cdl->pool, error))
        return false;
    const mimosm_direction travel = mimosm_direction_of(config->azimuth, 90 - config->elevation);
    memcpy(rays->travel, travel.outward, sizeof rays->travel);
    tabulate(&rays->base, &work->clusters, MIMOSM_AOD, MIMOSM_ZOD, NULL, NULL);
    tabulate(&rays->terminal, &work->clusters, MIMOSM_AOA, MIMOSM_ZOA, rays->travel, rays->shifts);
    return true;
}

static mimosm_correlation correlation_of(const mimosm_ray_end *end,
                                         const mimosm_end_moments *moments)
{
    return (mimosm_correlation){.kind = MIMOSM_CORRELATION_MATRIX,
                                .matrix = moments->correlation,
                                .order = end->array.elements};
}

static mimosm_channel_stats *create_nearest(const mimosm_rays *rays,
                                            const mimosm_cdl_config *config, const workspace *work,
                                            mimosm_error *error)
{
    const mimosm_ray_moments *moments = &work->moments;
    double delays[MIMOSM_MAX_CLUSTERS], powers_db[MIMOSM_MAX_CLUSTERS];
    for (size_t n = 0; n < rays->n_clusters; n++) {
        delays[n] = work->clusters.paths.delays[n] * config->delay_spread;
        powers_db[n] = 10 * log10(moments->powers[n]);
    }
    const mimosm_profile paths = {
        .n_paths = rays->n_clusters, .delays = delays, .powers_db = powers_db};
    const mimosm_correlation base = correlation_of(&rays->base, &moments->base),
                             terminal = correlation_of(&rays->terminal, &moments->terminal);
    const mimosm_correlation *tx = config->uplink ? &terminal : &base,
                             *rx = config->uplink ? &base : &terminal;
    const mimosm_channel_stats_config stats = {
        .n_tx = (int)tx->order,
        .n_rx = (int)rx->order,
        .tx_corr = *tx,
        .rx_corr = *rx,
        .k_factor = moments->los_power / moments->scatter_power,
        .doppler = config->doppler,
        .profile = rays->n_paths > 1 ? paths : (mimosm_profile){0},
        .samp_rate = config->samp_rate,
        .los = moments->los_power > 0 ? moments->los : NULL,
        .los_doppler = &moments->los_doppler};
    return mimosm_channel_stats_create_detailed(
        &stats, &(mimosm_channel_details){.link_powers = moments->link_powers}, error);
}

/* The paths, filters and line of sight of the nearest channel are exact, so the rays share them. */
static bool join(mimosm_cdl *cdl, const mimosm_cdl_config *config, const workspace *work,
                 mimosm_error *error)
{
    const mimosm_paths *paths = &work->clusters.paths;
    const double gain = work->moments.scatter_power + work->moments.los_power;
    const double link_power = config->keep_gain ? gain : 1;
    for (size_t n = 0; n < paths->count; n++)
        cdl->rays.amplitudes[n] =
            (float)sqrt(paths->powers[n] / (1 + paths->k_factor) / MIMOSM_RAYS * link_power / gain);
    const mimosm_channel_stats_values *nearest = &cdl->nearest->values;
    const size_t links = (size_t)nearest->n_tx * (size_t)nearest->n_rx;
    double complex *los = mimosm_pool_alloc(&cdl->pool, links, sizeof *los);
    if (!mimosm_pool_ok(&cdl->pool, error))
        return false;
    for (size_t link = 0; link < links; link++)
        los[link] = nearest->los[link] * sqrt(link_power);
    cdl->with_rays = *cdl->nearest;
    cdl->with_rays.rays = &cdl->rays;
    cdl->with_rays.values.los = los;
    cdl->with_rays.values.profile = work->clusters.name;

    cdl->values = (mimosm_cdl_values){.profile = strchr(work->clusters.name, '-') + 1,
                                      .gain = gain,
                                      .rays = &cdl->with_rays,
                                      .nearest = cdl->nearest};
    for (size_t angle = 0; angle < MIMOSM_CDL_ANGLES; angle++)
        cdl->values.angles[angle] = work->clusters.spreads[angle];
    return true;
}

static bool build(mimosm_cdl *cdl, const mimosm_cdl_config *config, workspace *work,
                  mimosm_error *error)
{
    if (!mimosm_clusters_init(&work->clusters, config, error) ||
        !build_rays(cdl, config, work, error))
        return false;
    mimosm_find_ray_moments(&cdl->rays, &work->clusters, &work->moments);
    cdl->nearest = create_nearest(&cdl->rays, config, work, error);
    return cdl->nearest && join(cdl, config, work, error);
}

mimosm_cdl *mimosm_cdl_create(const mimosm_cdl_config *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_real(error, "delay_spread (seconds)", config->delay_spread, 0,
                           longest_delay_spread) ||
        !mimosm_check_real(error, "the azimuth of direction (degrees)", config->azimuth, -360,
                           360) ||
        !mimosm_check_real(error, "the zenith of direction (degrees)", 90 - config->elevation, 0,
                           180))
        return NULL;
    mimosm_cdl *cdl = mimosm_object_create(sizeof *cdl, error);
    workspace *work = mimosm_object_create(sizeof *work, error);
    const bool built = cdl && work && build(cdl, config, work, error);
    mimosm_object_destroy(work);
    if (built)
        return cdl;
    mimosm_cdl_destroy(cdl);
    return NULL;
}

const mimosm_cdl_values *mimosm_cdl_get(const mimosm_cdl *cdl) { return &cdl->values; }

void mimosm_cdl_destroy(mimosm_cdl *cdl)
{
    if (cdl)
        mimosm_channel_stats_destroy(cdl->nearest);
    mimosm_object_destroy(cdl);
}
