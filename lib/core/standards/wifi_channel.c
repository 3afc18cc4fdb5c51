/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The noise and the channel of a frame. Least squares on the training gives each link's pilots for
 * the LMMSE estimator, and the interference rejection combiner gives the whitening. */
#include "standards/wifi_receiver_private.h"

#include <stdlib.h>
#include <string.h>

enum { MODELS = 5, MODEL_PATHS = 65, LEGACY_TONES = 2 * WIFI_LEGACY_EDGE };

/* Of the signal's power: rounding is no cleaner. */
static const float least_noise = 1e-7F;
/* Smoothing that takes away more than this times the noise has met a channel that no model fits. */
static const float most_removed = 1.5F;
/* From this SNR on, the signal fields need no smoothing. */
static const double clear_snr_db = 15;

/* A pilot from each antenna on the bins up to `edge`, and then `data_symbols` of data. */
static mimosm_pilot_grid *band_grid(mimosm_pool *pool, size_t n_tx, int edge, size_t data_symbols,
                                    mimosm_error *error)
{
    const size_t size = (1 + data_symbols) * WIFI_FFT;
    double complex *pilots = mimosm_pool_alloc(pool, size * n_tx, sizeof *pilots);
    uint8_t *mask = mimosm_pool_alloc(pool, size, 1);
    if (!mimosm_pool_ok(pool, error))
        return NULL;
    memset(mask + WIFI_FFT, 1, size - WIFI_FFT);
    for (int bin = -edge; bin <= edge; bin++)
        for (size_t a = 0; bin && a < n_tx; a++)
            pilots[(size_t)(WIFI_DC + bin) * n_tx + a] = 1;
    return mimosm_pilot_grid_create(&(mimosm_pilot_grid_config){.n_tx = (int)n_tx,
                                                                .symbols = 1 + (int)data_symbols,
                                                                .n_subcarriers = WIFI_FFT,
                                                                .pilots = pilots,
                                                                .data_mask = mask,
                                                                .subcarrier_spacing = 1. / WIFI_FFT,
                                                                .symbol_time = WIFI_SYMBOL,
                                                                .span = 1},
                                    error);
}

/* Power that falls by e in `decay` samples, to both sides of the delay 0. Adding a period changes
 * no subcarrier, and keeps the delays positive. */
static mimosm_channel_stats *create_model(double decay, mimosm_error *error)
{
    const double reach = fmin(8 * decay, 1.25 * WIFI_GUARD);
    double delays[MODEL_PATHS], powers_db[MODEL_PATHS];
    for (size_t i = 0; i < MODEL_PATHS; i++) {
        const double delay = reach * (2. * (double)i / (MODEL_PATHS - 1) - 1);
        delays[i] = WIFI_FFT + delay;
        powers_db[i] = -10 * M_LOG10E * fabs(delay) / decay;
    }
    const mimosm_profile profile = {
        .n_paths = MODEL_PATHS, .delays = delays, .powers_db = powers_db};
    return mimosm_channel_stats_create(
        &(mimosm_channel_stats_config){.n_tx = 1, .n_rx = 1, .profile = profile, .samp_rate = 1},
        error);
}

static bool build_smoothers(mimosm_wifi_receiver *rx, mimosm_error *error)
{
    mimosm_channel_stats *models[MODELS] = {0};
    bool built = true;
    for (int i = 0; built && i < MODELS; i++)
        built = (models[i] = create_model(ldexp(1, i - 2), error));
    for (size_t ht = 0; built && ht < 2; ht++) {
        rx->bands[ht] = band_grid(&rx->pool, 1, ht ? WIFI_HT_EDGE : WIFI_LEGACY_EDGE, 0, error);
        const mimosm_tracker_config config = {.grid = rx->bands[ht],
                                              .models = (const mimosm_channel_stats *const *)models,
                                              .n_models = MODELS,
                                              .noise = {.variance = 1},
                                              .window = WIFI_FFT,
                                              .noise_frames = 1,
                                              .model_frames = 1};
        rx->smoothers[ht] =
            config.grid ? mimosm_lmmse_estimator_create(&config, true, error) : NULL;
        built = rx->smoothers[ht];
    }
    for (size_t i = 0; i < MODELS; i++)
        mimosm_channel_stats_destroy(models[i]);
    return built;
}

/* The combiner gets the noise as pilots without a channel, and then data whose channel is the
 * identity. What it makes of that channel is the whitening matrix. */
static bool build_whitener(mimosm_wifi_receiver *rx, mimosm_error *error)
{
    const size_t n = rx->n_rx, matrices = WIFI_FFT * n * n, size = sizeof(mimosm_complex);
    rx->identities = mimosm_pool_alloc(&rx->pool, 2 * matrices, size);
    rx->irc_matrices = mimosm_pool_alloc(&rx->pool, matrices, size);
    rx->whiteners = mimosm_pool_alloc(&rx->pool, matrices, size);
    rx->noise_grid = band_grid(&rx->pool, n, WIFI_LEGACY_EDGE, 1, error);
    if (!rx->noise_grid)
        return false;
    for (size_t row = 0; row < WIFI_FFT * n; row++)
        rx->identities[matrices + row * n + row % n] = 1;
    rx->irc = mimosm_irc_create(
        &(mimosm_irc_config){.grid = rx->noise_grid,
                             .n_rx = (int)n,
                             .window = 4 * n < LEGACY_TONES ? 4 * (int)n : LEGACY_TONES,
                             .method = MIMOSM_IRC_MOVING,
                             .whiten = true,
                             .prefix = WIFI_GUARD,
                             .fft_size = WIFI_FFT},
        error);
    return rx->irc;
}

bool mimosm_wifi_init_channel(mimosm_wifi_receiver *rx, mimosm_error *error)
{
    const size_t entries = rx->n_rx * MIMOSM_WIFI_MAX_STREAMS * WIFI_FFT;
    rx->channel = mimosm_pool_alloc(&rx->pool, entries, sizeof *rx->channel);
    rx->reported = mimosm_pool_alloc(&rx->pool, entries, sizeof *rx->reported);
    return rx->config.whiten ? build_whitener(rx, error) : build_smoothers(rx, error);
}

/* A fourth difference across the tones leaves little of a channel, and 70 times its noise. Twice
 * that is a bound which chance seldom undercuts. It matters if the gain has changed since the noise
 * was measured. */
static float most_noise(const mimosm_complex *link, int edge)
{
    float sum = 0;
    for (int bin = 3; bin <= edge - 2; bin++) {
        for (int side = -1; side <= 1; side += 2) {
            const mimosm_complex *h = &link[WIFI_DC + side * bin];
            sum += wifi_power(h[-2] + h[2] - 4 * (h[-1] + h[1]) + 6 * h[0]);
        }
    }
    return 2 * sum / 70 / (float)(2 * (edge - 4));
}

/* Each link has its own mean delay. Returns the phase ramp that it has taken out. */
static uint64_t remove_delay(const mimosm_wifi_receiver *rx, mimosm_complex *link)
{
    mimosm_complex step = 0;
    for (size_t k = 1; k < WIFI_FFT; k++)
        step += conjf(link[k - 1]) * link[k];
    const double cycles = cargf(step) / (2 * M_PI); /* NaN if that has overflowed */
    const uint64_t ramp = fabs(cycles) < 0.5 ? mimosm_phase_step(cycles) : 0;
    rx->rotate(link, link, WIFI_FFT, 0, -ramp);
    return ramp;
}

/* `noise` is that of the link's entries. */
static void smooth(const mimosm_wifi_receiver *rx, mimosm_complex *link, bool ht, float noise)
{
    const int edge = ht ? WIFI_HT_EDGE : WIFI_LEGACY_EDGE;
    mimosm_complex raw[WIFI_FFT], copy[WIFI_FFT], smoothed[WIFI_FFT];
    float energy, removed = 0;
    rx->sum(link, WIFI_FFT, &energy);
    if (!isnormal(energy))
        return;
    const float scale = sqrtf(energy / (float)(2 * edge));
    rx->condition(link, raw, WIFI_FFT, 0, 1 / scale, INFINITY);
    const uint64_t ramp = remove_delay(rx, raw);
    const float variance = fminf(noise / (scale * scale), most_noise(raw, edge));
    mimosm_tracker_set_noise(mimosm_estimator_tracker(rx->smoothers[ht]),
                             &(mimosm_noise){.variance = variance}, NULL);
    mimosm_estimator_process(rx->smoothers[ht], &(const mimosm_complex *){raw},
                             &(mimosm_estimates){&(mimosm_complex *){copy}, smoothed, NULL}, NULL,
                             1, 0);
    for (int k = 0; k < WIFI_FFT; k++) {
        smoothed[k] *= k != WIFI_DC && abs(k - WIFI_DC) <= edge ? scale : 0;
        removed += wifi_power(smoothed[k] - raw[k] * scale);
    }
    if (removed < most_removed * noise * (float)(2 * edge))
        rx->rotate(smoothed, link, WIFI_FFT, 0, ramp);
}

static void run_irc(mimosm_wifi_receiver *rx, double loading)
{
    const mimosm_complex *noise[WIFI_RX];
    mimosm_complex *unused[WIFI_RX];
    for (size_t r = 0; r < rx->n_rx; r++) {
        noise[r] = rx->noise + 2 * r * WIFI_FFT;
        unused[r] = rx->windows;
    }
    mimosm_irc_set_noise_var(rx->irc, loading, NULL);
    mimosm_irc_process(rx->irc, noise, rx->identities,
                       &(mimosm_irc_output){.signals = unused, .csi = rx->irc_matrices}, 1);
}

/* A first run shows what is left of an antenna without what the others predict. That is about the
 * noise, half of which then steadies the covariance of the few samples. */
static void find_whiteners(mimosm_wifi_receiver *rx)
{
    const size_t n = rx->n_rx, entries = n * n;
    const double least_loading = 1e-4;
    double left = 1;
    run_irc(rx, least_loading);
    for (size_t r = 0; r < n; r++) {
        double mean = 0;
        for (size_t k = 0; k < WIFI_FFT; k++)
            mean += 1. / WIFI_FFT / wifi_power(rx->irc_matrices[k * entries + r * (n + 1)]);
        left = rx->gains[r] > 0 ? fmin(left, mean) : left;
    }
    run_irc(rx, left / 2);
    for (size_t k = 0; k < WIFI_FFT; k++)
        for (size_t i = 0; i < entries; i++)
            rx->whiteners[i * WIFI_FFT + k] = rx->irc_matrices[k * entries + i];
}

static void report_channel(mimosm_wifi_receiver *rx, size_t n_tx, int edge)
{
    const size_t links = rx->n_rx * n_tx;
    const float sent = sqrtf((float)WIFI_FFT / (float)(2 * edge) / (float)n_tx);
    const uint64_t ramp =
        mimosm_phase_step(1. / WIFI_FFT) * (uint64_t)(rx->frame.start - rx->aligned);
    for (size_t link = 0; link < links; link++) {
        const size_t r = link / n_tx;
        const float scale = rx->gains[r] > 0 ? 1 / (rx->gains[r] * sent) : 0;
        mimosm_complex turned[WIFI_FFT];
        rx->rotate(wifi_link(rx, r, link % n_tx), turned, WIFI_FFT, -ramp * WIFI_DC, ramp);
        for (size_t k = 0; k < MIMOSM_WIFI_SUBCARRIERS; k++)
            rx->reported[k * links + link] =
                scale * turned[WIFI_DC - WIFI_HT_EDGE + k + (k >= WIFI_HT_EDGE)];
    }
    rx->frame.channel = rx->reported;
    rx->frame.n_tx = (int)n_tx;
}

/* Whitening cancels the interference in the estimate's error too, but only while all antennas'
 * errors are alike. So such estimates are not smoothed. */
static void finish_channel(mimosm_wifi_receiver *rx, bool ht)
{
    const size_t n_tx = ht ? rx->layout.n_tx : 1;
    const float noise = 1 / (float)(ht ? rx->layout.training_symbols : 2);
    for (size_t a = 0; !rx->irc && (!ht || rx->frame.header.mode.smoothing) && a < n_tx; a++)
        for (size_t r = 0; r < rx->n_rx; r++)
            smooth(rx, wifi_link(rx, r, a), ht, noise);
    report_channel(rx, n_tx, ht ? WIFI_HT_EDGE : WIFI_LEGACY_EDGE);
    for (size_t a = 0; rx->irc && a < n_tx; a++)
        rx->mix(rx->whiteners, rx->n_rx, wifi_link(rx, 0, a), WIFI_FFT);
}

/* The gaps between frames would not do for the noise: a transmitter's own is often far stronger. */
void mimosm_wifi_estimate_legacy(mimosm_wifi_receiver *rx)
{
    double snr = 0;
    for (size_t r = 0; r < rx->n_rx; r++) {
        mimosm_complex *link = wifi_link(rx, r, 0), *noise = rx->noise + 2 * r * WIFI_FFT;
        float signal, difference;
        rx->sum(link, WIFI_FFT, &signal);
        rx->sum(noise, WIFI_FFT, &difference);
        const float variance = fmaxf(2 * difference, least_noise * signal) / LEGACY_TONES,
                    scale = isnormal(variance) ? 1 / sqrtf(variance) : 0;
        snr += (signal - difference) * scale * scale / WIFI_FFT / (double)rx->n_rx;
        rx->condition(link, link, WIFI_FFT, 0, scale, INFINITY);
        rx->condition(noise, noise, WIFI_FFT, 0, scale * (float)M_SQRT2, INFINITY);
        rx->gains[r] *= scale;
        rx->corrections[r] = 1;
    }
    rx->frame.snr_db = 10 * log10(fmax(snr, 0.01));
    rx->frame.frequency_offset = rx->offset * MIMOSM_WIFI_SAMP_RATE;
    if (rx->irc)
        find_whiteners(rx);
    if (rx->irc || rx->frame.snr_db < clear_snr_db)
        finish_channel(rx, false);
}

/* A step of the gain or a spike within the L-LTF passes for noise. Where the L-SIG has far less of
 * that, it is the better training. */
void mimosm_wifi_finish_legacy(mimosm_wifi_receiver *rx)
{
    const float far_less = 0.25F;
    mimosm_complex back[WIFI_FFT] = {0};
    bool finished = rx->frame.channel;
    mimosm_wifi_undo_signal(rx, back);
    for (size_t r = 0; !rx->irc && r < rx->n_rx; r++) {
        mimosm_complex link[WIFI_FFT];
        for (size_t k = 0; k < WIFI_FFT; k++)
            link[k] = rx->spectra[r * WIFI_SPECTRA + k] * back[k];
        const uint64_t ramp = remove_delay(rx, link);
        if (most_noise(link, WIFI_LEGACY_EDGE) < far_less) {
            rx->rotate(link, wifi_link(rx, r, 0), WIFI_FFT, 0, ramp);
            finished = false;
        }
    }
    if (!finished)
        finish_channel(rx, false);
}

void mimosm_wifi_estimate_ht(mimosm_wifi_receiver *rx, double rate)
{
    const size_t n_tx = rx->layout.n_tx, symbols = rx->layout.training_symbols;
    mimosm_wifi_demodulate(rx, WIFI_HT_LTF + WIFI_GUARD, WIFI_SYMBOL, symbols, rx->long_training,
                           symbols * WIFI_FFT);
    memset(rx->channel, 0, n_tx * rx->n_rx * WIFI_FFT * sizeof *rx->channel);
    for (size_t s = 0; s < symbols; s++) {
        const double time = WIFI_SYMBOL * ((double)s - (double)(symbols - 1) / 2);
        const mimosm_complex back = (mimosm_complex)(cexp(-I * rate * time) / (double)symbols);
        for (size_t r = 0; r < rx->n_rx; r++) {
            const mimosm_complex *y = rx->long_training + (r * symbols + s) * WIFI_FFT;
            for (int k = 0; k < WIFI_FFT; k++) {
                const mimosm_complex value = y[k] * back * (float)wifi_training(k - WIFI_DC);
                for (size_t a = 0; a < n_tx; a++)
                    wifi_link(rx, r, a)[k] += value * (float)wifi_mapping((int)a, (int)s);
            }
        }
    }
    finish_channel(rx, true);
}

void mimosm_wifi_load_symbols(mimosm_wifi_receiver *rx, int64_t first, size_t period, size_t symbol,
                              size_t count)
{
    mimosm_complex *spectra = rx->spectra + symbol * WIFI_FFT;
    mimosm_wifi_demodulate(rx, first, period, count, spectra, WIFI_SPECTRA);
    for (size_t s = 0; rx->irc && s < count; s++)
        rx->mix(rx->whiteners, rx->n_rx, spectra + s * WIFI_FFT, WIFI_SPECTRA);
}
