/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Over couplings and phases the two ends of a cluster are independent, and each sees all pairs of
 * its azimuths and zeniths equally often. */
#include "channel/ray_moments.h"

#include <complex.h>

/* Below this share of the scatter, a line of sight is what rounding left between crossed fields. */
static const double least_k_factor = 1e-12;
/* Antennas whose powers differ by less have the same, but for the rounding of the tables. */
static const double equal_enough = 1e-6;

static void fields_at(const mimosm_ray_end *end, size_t pair, double fields[MIMOSM_MAX_SLANTS][2])
{
    const mimosm_incidence incidence = {
        .field = {end->incidences[pair][0], end->incidences[pair][1]}};
    for (size_t slant = 0; slant < MIMOSM_MAX_SLANTS; slant++)
        mimosm_array_field(&end->array, &incidence, slant, fields[slant]);
}

static void find_seen(const mimosm_ray_end *end, size_t n_clusters, mimosm_end_moments *moments)
{
    const size_t slants = end->array.n_slants;
    for (size_t pair = 0; pair < n_clusters * MIMOSM_RAY_PAIRS; pair++) {
        double fields[MIMOSM_MAX_SLANTS][2];
        fields_at(end, pair, fields);
        for (size_t slant = 0; slant < slants; slant++)
            for (size_t p = 0; p < 2; p++)
                moments->seen[pair / MIMOSM_RAY_PAIRS][p] +=
                    fields[slant][p] * fields[slant][p] / (double)(slants * MIMOSM_RAY_PAIRS);
    }
}

/* The power that a cluster brings from the other end in one polarisation. */
static double offered(const mimosm_clusters *clusters, const mimosm_end_moments *other, size_t n,
                      size_t p)
{
    return clusters->paths.powers[n] / (1 + clusters->paths.k_factor) *
           (other->seen[n][p] + clusters->leakage * other->seen[n][1 - p]);
}

/* Two elements' covariance depends on their slants, and on the lag between their places: there are
 * fewer than four lags for each place. */
typedef double complex lag_sums[MIMOSM_MAX_SLANTS][MIMOSM_MAX_SLANTS][4 * MIMOSM_MAX_ANTENNAS];

static size_t lag_between(const mimosm_array *array, size_t a, size_t b)
{
    const float *first = array->offsets[a % array->places],
                *second = array->offsets[b % array->places];
    const size_t up = (size_t)(first[0] - second[0] + (float)(array->rows - 1)),
                 along = (size_t)(first[1] - second[1] + (float)(array->columns - 1));
    return along * (2 * array->rows - 1) + up;
}

static void add_lags(const mimosm_ray_end *end, size_t pair, const double power[2], lag_sums sums)
{
    const mimosm_array *array = &end->array;
    double fields[MIMOSM_MAX_SLANTS][2];
    fields_at(end, pair, fields);
    const double complex up = 2 * M_PI * I * end->incidences[pair][2],
                         along = 2 * M_PI * I * end->incidences[pair][3];
    const double complex up_step = cexp(up), along_step = cexp(along);
    double complex lowest =
        cexp(-up * (double)(array->rows - 1) - along * (double)(array->columns - 1));
    for (size_t lag = 0, column = 0; column < 2 * array->columns - 1; column++) {
        double complex phasor = lowest;
        for (size_t row = 0; row < 2 * array->rows - 1; row++, lag++) {
            for (size_t i = 0; i < array->n_slants; i++)
                for (size_t j = 0; j < array->n_slants; j++)
                    sums[i][j][lag] += phasor * (power[0] * fields[i][0] * fields[j][0] +
                                                 power[1] * fields[i][1] * fields[j][1]);
            phasor *= up_step;
        }
        lowest *= along_step;
    }
}

/* The covariance of the scatter at one end, as the mean over the elements of the other. */
static void find_correlation(const mimosm_ray_end *end, const mimosm_clusters *clusters,
                             double scatter_power, const mimosm_end_moments *other,
                             mimosm_end_moments *moments)
{
    const mimosm_array *array = &end->array;
    lag_sums sums = {0};
    for (size_t n = 0; n < clusters->paths.count; n++) {
        const double scale = 1 / (scatter_power * MIMOSM_RAY_PAIRS);
        const double power[2] = {scale * offered(clusters, other, n, 0),
                                 scale * offered(clusters, other, n, 1)};
        for (size_t pair = 0; pair < MIMOSM_RAY_PAIRS; pair++)
            add_lags(end, n * MIMOSM_RAY_PAIRS + pair, power, sums);
    }
    const size_t count = array->elements, places = array->places;
    for (size_t a = 0; a < count; a++)
        moments->powers[a] = creal(sums[a / places][a / places][lag_between(array, a, a)]);
    for (size_t a = 0; a < count; a++)
        for (size_t b = 0; b < count; b++)
            moments->correlation[a * count + b] =
                sums[a / places][b / places][lag_between(array, a, b)] /
                sqrt(moments->powers[a] * moments->powers[b]);
    for (size_t a = 0; a < count; a++)
        if (fabs(moments->powers[a] - 1) < equal_enough)
            moments->powers[a] = 1;
}

static void find_scatter(const mimosm_rays *rays, const mimosm_clusters *clusters,
                         mimosm_ray_moments *moments)
{
    find_seen(&rays->base, rays->n_clusters, &moments->base);
    find_seen(&rays->terminal, rays->n_clusters, &moments->terminal);
    for (size_t n = 0; n < rays->n_clusters; n++) {
        for (size_t p = 0; p < 2; p++)
            moments->powers[n] +=
                moments->terminal.seen[n][p] * offered(clusters, &moments->base, n, p);
        moments->scatter_power += moments->powers[n];
    }
    find_correlation(&rays->base, clusters, moments->scatter_power, &moments->terminal,
                     &moments->base);
    find_correlation(&rays->terminal, clusters, moments->scatter_power, &moments->base,
                     &moments->terminal);
    for (size_t a = 0; a < rays->terminal.array.elements; a++)
        for (size_t i = 0; i < rays->base.array.elements; i++)
            moments->link_powers[a * rays->terminal.link_step + i * rays->base.link_step] =
                moments->terminal.powers[a] * moments->base.powers[i];
}

/* One ray with the polarisation matrix diag(1, −1). */
static void find_line_of_sight(const mimosm_rays *rays, const mimosm_clusters *clusters,
                               mimosm_ray_moments *moments)
{
    const double *angles = clusters->los_angles, k_factor = clusters->paths.k_factor;
    const mimosm_direction departure = mimosm_direction_of(angles[MIMOSM_AOD], angles[MIMOSM_ZOD]),
                           arrival = mimosm_direction_of(angles[MIMOSM_AOA], angles[MIMOSM_ZOA]);
    double complex u[MIMOSM_MAX_ANTENNAS][2], b[MIMOSM_MAX_ANTENNAS][2];
    mimosm_array_response(&rays->terminal.array, &arrival, (double complex *)u);
    mimosm_array_response(&rays->base.array, &departure, (double complex *)b);
    const size_t n_terminal = rays->terminal.array.elements, n_base = rays->base.array.elements;
    for (size_t a = 0; a < n_terminal; a++)
        for (size_t i = 0; i < n_base; i++) {
            const double complex h = u[a][0] * b[i][0] - u[a][1] * b[i][1];
            moments->los[a * rays->terminal.link_step + i * rays->base.link_step] = h;
            moments->los_power +=
                creal(h * conj(h)) * k_factor / (1 + k_factor) / (double)(n_terminal * n_base);
        }
    if (moments->los_power < least_k_factor * moments->scatter_power)
        moments->los_power = 0;
    else
        moments->los_doppler = fmin(fmax(mimosm_dot3(arrival.outward, rays->travel), -1), 1);
}

void mimosm_find_ray_moments(const mimosm_rays *rays, const mimosm_clusters *clusters,
                             mimosm_ray_moments *moments)
{
    find_scatter(rays, clusters, moments);
    find_line_of_sight(rays, clusters, moments);
}
