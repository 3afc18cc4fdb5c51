/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "precoding/covariance.h"

#include "base/check.h"
#include "base/linalg.h"

#include <gnuradio/mimosm/core/linear_precoding.h>

#include <complex.h>
#include <math.h>

bool mimosm_transmit_modes_init(mimosm_transmit_modes *modes, mimosm_pool *pool,
                                const mimosm_channel_stats *stats, double gain, mimosm_error *error)
{
    const mimosm_channel_stats_values *values = &stats->values;
    const size_t n = modes->n = (size_t)values->n_tx, n_rx = (size_t)values->n_rx;
    modes->vectors = mimosm_pool_alloc(pool, n * n, sizeof *modes->vectors);
    if (!mimosm_pool_ok(pool, error))
        return false;
    for (size_t i = 0; i < n * n; i++) {
        double complex direct = 0;
        double powers = 0;
        for (size_t r = 0; r < n_rx; r++) {
            direct += conj(values->los[r * n + i / n]) * values->los[r * n + i % n] / (double)n_rx;
            powers += sqrt(values->link_powers[r * n + i / n] * values->link_powers[r * n + i % n]);
        }
        modes->vectors[i] = (gain * (powers / (double)n_rx) * conj(values->tx_corr[i]) +
                             values->k_factor * direct) /
                            (1 + values->k_factor);
    }
    if (!mimosm_hermitian_eigen(n, modes->vectors, modes->values, true, error))
        return false;
    for (size_t v = 0; v < n; v++)
        modes->values[v] = modes->values[v] > 1e-12 * modes->values[n - 1] ? modes->values[v] : 0;
    return true;
}

bool mimosm_check_precoded(mimosm_error *error, const mimosm_codebook *codebook,
                           const mimosm_channel_stats *stats, double noise_var)
{
    return mimosm_check_given(error, "codebook", codebook) &&
           mimosm_check_given(error, "stats", stats) && mimosm_check_noise_var(error, noise_var) &&
           ((int)codebook->n_tx == stats->values.n_tx ||
            mimosm_fail(error,
                        "codebook \"%.40s\" has %u transmit antennas (n_tx), but stats has %d",
                        codebook->name, codebook->n_tx, stats->values.n_tx));
}

double mimosm_design_snr(const mimosm_codebook *codebook, size_t n_rx, double noise_var)
{
    const double snr = 1 / fmax(noise_var, 1e-12);
    const mimosm_orthogonal_code *code = codebook->code;
    if (!code || codebook->selector_bits)
        return snr * (double)n_rx / codebook->n_tx;
    double nearest = INFINITY;
    for (size_t i = 1; i < (size_t)1 << code->set->bits; i++)
        nearest = fmin(nearest, pow(cabs(code->set->points[i] - code->set->points[0]), 2));
    /* Each antenna sends a symbol's energy this many times in a codeword. */
    const double copies =
        codebook->power[0] * (double)code->slots / (code->set->energy * (double)code->symbols);
    return snr * copies * nearest / (4 * codebook->energy);
}

void mimosm_water_fill(const mimosm_transmit_modes *modes, double snr, double *powers)
{
    /* Depths count from the strongest mode's floor, which keeps the sum exact at a low SNR. */
    const size_t n = modes->n;
    double level = INFINITY, sum = (double)n;
    for (size_t v = n; v-- > 0;) {
        const double value = modes->values[v], top = modes->values[n - 1];
        powers[v] = value == top ? 0 : (1 / value - 1 / top) / snr;
        sum += powers[v];
        level = fmin(level, sum / (double)(n - v));
    }
    for (size_t v = 0; v < n; v++)
        powers[v] = fmax(level - powers[v], 0);
}

void mimosm_from_modes(const mimosm_transmit_modes *modes, const double *diagonal,
                       mimosm_complex *matrix)
{
    double complex exact[MIMOSM_MAX_ANTENNAS * MIMOSM_MAX_ANTENNAS];
    mimosm_from_eigen(modes->n, modes->vectors, diagonal, exact);
    for (size_t i = 0; i < modes->n * modes->n; i++)
        matrix[i] = (mimosm_complex)exact[i];
}

void mimosm_covariance_precoder(const mimosm_transmit_modes *modes, double snr,
                                mimosm_complex *precoder)
{
    double powers[MIMOSM_MAX_ANTENNAS];
    mimosm_water_fill(modes, snr, powers);
    for (size_t v = 0; v < modes->n; v++)
        powers[v] = sqrt(powers[v]);
    mimosm_from_modes(modes, powers, precoder);
}

/* The scatter's mean power at a frequency, in Hz. The sum over earlier paths is a recursion. */
static double scatter_gain(const mimosm_channel_stats *stats, double frequency)
{
    const mimosm_paths *paths = &stats->scatter;
    double complex earlier = 0;
    double gain = 1;
    for (size_t path = 0; path < paths->count; path++) {
        const double complex own =
            sqrt(paths->powers[path]) * cexp(-2 * M_PI * I * frequency * paths->delays[path]);
        gain += 2 * creal(own * conj(earlier));
        earlier = stats->values.path_corr * (earlier + own);
    }
    return fmax(gain, 0);
}

size_t mimosm_covariance_count(const mimosm_covariance_config *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_precoded(error, config->codebook, config->stats, config->noise_var) ||
        !mimosm_check_int(error, "fft_size", config->fft_size, 0, MIMOSM_MAX_FFT_SIZE) ||
        !mimosm_check_bins(error, config->subcarriers, config->n_subcarriers, config->fft_size))
        return 0;
    const size_t count = config->n_subcarriers ? config->n_subcarriers
                         : config->fft_size    ? (size_t)config->fft_size
                                               : 1;
    const int64_t entries = (int64_t)count * config->codebook->n_tx * config->codebook->n_tx;
    return mimosm_check_int(error, "subcarriers x n_tx x n_tx", entries, 1, 1 << 22) ? count : 0;
}

bool mimosm_covariance_precoders(const mimosm_covariance_config *config, mimosm_complex *precoders,
                                 mimosm_error *error)
{
    const size_t count = mimosm_covariance_count(config, error);
    bool done = count > 0;
    for (size_t k = 0; done && k < count; k++) {
        const mimosm_channel_stats_values *values = &config->stats->values;
        const double bin = config->n_subcarriers ? config->subcarriers[k] : (double)k;
        const double cycles = config->fft_size ? bin / config->fft_size : 0;
        mimosm_pool pool = {0};
        mimosm_transmit_modes modes;
        done = mimosm_transmit_modes_init(
            &modes, &pool, config->stats,
            scatter_gain(config->stats, (cycles - floor(cycles + 0.5)) * values->samp_rate), error);
        if (done)
            mimosm_covariance_precoder(
                &modes,
                mimosm_design_snr(config->codebook, (size_t)values->n_rx, config->noise_var),
                precoders + k * modes.n * modes.n);
        mimosm_pool_free(&pool);
    }
    return done;
}
