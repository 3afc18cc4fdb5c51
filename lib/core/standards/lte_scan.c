/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "standards/lte_scan.h"

#include "base/check.h"
#include "base/fft_plan.h"
#include "standards/lte_antennas.h"
#include "standards/lte_kernels.h"

#include <volk/volk.h>

#include <string.h>

enum {
    BLOCK = 2048, /* of the correlation by overlap-save */
    HOP = BLOCK - LTE_FFT,
    BLOCKS = LTE_SEARCH_SAMPLES / HOP,
    WRAP = BLOCK / 4, /* bins of the largest offset */
    SPECTRUM = BLOCK + 2 * WRAP,
    OFFSET_STEP = BLOCK / LTE_FFT / 2, /* half a tone, so that at most 0.9 dB is lost */
    CLOCKS = 7,
    PEAKS_PER_OFFSET = 2,
    PEAK_WIDTH = 8, /* samples on either side that belong to a peak */
    BANDS = 256,    /* in which the noise is measured */
    BAND = LTE_SEARCH_SAMPLES / BANDS,
    MARGIN = LTE_SEARCH_MARGIN,
    PADDED = LTE_SEARCH_SAMPLES + 2 * MARGIN,
};

static const double clock_step = 40e-6; /* so a half frame is at most 0.7 samples off */
static const float impulse_limit = 8;   /* over the usual amplitude */
static const float spur_ratio = 1.25F;  /* over the usual power of a band */

/* Zadoff-Chu sequences without their middle value. TS 36.211, section 6.11.1. */
static void fill_pss(lte_scan *scan)
{
    static const int roots[LTE_SECTORS] = {25, 29, 34};
    for (size_t sector = 0; sector < LTE_SECTORS; sector++) {
        mimosm_complex tones[LTE_TONES] = {0};
        for (int n = 0; n < LTE_SYNC_TONES; n++) {
            const int m = n + (n >= LTE_SYNC_TONES / 2);
            tones[LTE_SYNC_FIRST + n] = scan->pss[sector][n] =
                (mimosm_complex)cexp(-I * M_PI * roots[sector] * m * (m + 1) / 63);
        }
        mimosm_complex symbol[LTE_PREFIX + LTE_FFT] = {0}; /* its sign does not matter */
        mimosm_lte_subtract(scan->front, symbol, LTE_PREFIX, 0, tones);
        memcpy(scan->in, symbol + LTE_PREFIX, LTE_FFT * sizeof *symbol);
        fftwf_execute_dft(scan->forward, scan->in, scan->templates + sector * BLOCK);
    }
}

bool mimosm_lte_scan_init(lte_scan *scan, mimosm_pool *pool, const lte_front *front,
                          mimosm_error *error)
{
    const size_t n_rx = front->n_rx, sample = sizeof(mimosm_complex);
    *scan = (lte_scan){.front = front};
    mimosm_complex *window = mimosm_pool_alloc(pool, n_rx * PADDED, sample);
    scan->whole = mimosm_pool_alloc(pool, LTE_SEARCH_SAMPLES, sample);
    scan->in = mimosm_pool_alloc(pool, BLOCK, sample);
    scan->out = mimosm_pool_alloc(pool, BLOCK, sample);
    scan->templates = mimosm_pool_alloc(pool, (size_t)LTE_SECTORS * BLOCK, sample);
    scan->spectra = mimosm_pool_alloc(pool, n_rx * BLOCKS * SPECTRUM, sample);
    scan->weights = mimosm_pool_alloc(pool, n_rx * LTE_SEARCH_SAMPLES, sizeof(float));
    scan->powers = mimosm_pool_alloc(pool, PADDED, sizeof(float));
    scan->folded = mimosm_pool_alloc(pool, LTE_HALF_FRAME, sizeof(float));
    if (!mimosm_pool_ok(pool, error))
        return false;
    for (size_t a = 0; a < n_rx; a++)
        scan->window.at[a] = window + a * PADDED + MARGIN;
    mimosm_complex *first = scan->window.at[0];
    scan->whole_forward = mimosm_fft_plan(LTE_SEARCH_SAMPLES, first, scan->whole, FFTW_FORWARD, 0);
    scan->whole_backward =
        mimosm_fft_plan(LTE_SEARCH_SAMPLES, scan->whole, first, FFTW_BACKWARD, 0);
    scan->forward = mimosm_fft_plan(BLOCK, scan->in, scan->out, FFTW_FORWARD, FFTW_PRESERVE_INPUT);
    scan->backward = mimosm_fft_plan(BLOCK, scan->in, scan->out, FFTW_BACKWARD, 0);
    if (!scan->whole_forward || !scan->whole_backward || !scan->forward || !scan->backward)
        return mimosm_fail(error, "FFTW has no plan for the cell search");
    fill_pss(scan);
    return true;
}

void mimosm_lte_scan_free(const lte_scan *scan)
{
    mimosm_fft_destroy(scan->whole_forward);
    mimosm_fft_destroy(scan->whole_backward);
    mimosm_fft_destroy(scan->forward);
    mimosm_fft_destroy(scan->backward);
}

/* Takes out DC, and scales to a usual power of 1. Quantiles keep both clear of impulses, and the
 * upper one of the silence between TDD's downlink subframes. */
static void level(const lte_scan *scan, const mimosm_complex *in, mimosm_complex *row)
{
    const lte_front *front = scan->front;
    const size_t pieces = scan->count / HOP;
    float re[BLOCKS], im[BLOCKS], powers[BLOCKS];
    memset(row - MARGIN, 0, PADDED * sizeof *row);
    front->condition(in, row, scan->count, 0, 1, INFINITY);
    for (size_t i = 0; i < pieces; i++) {
        const mimosm_complex mean = front->sum(row + i * HOP, HOP, &powers[i]) / HOP;
        re[i] = crealf(mean);
        im[i] = cimagf(mean);
        powers[i] /= HOP;
    }
    const mimosm_complex dc =
        mimosm_lte_quantile(re, pieces, 0.5) + I * mimosm_lte_quantile(im, pieces, 0.5);
    float power = mimosm_lte_quantile(powers, pieces, 0.85);
    power = power > 0 ? power : mimosm_lte_quantile(powers, pieces, 0.99);
    front->condition(row, row, scan->count, dc, power > 0 ? 1 / sqrtf(power) : 0, impulse_limit);
}

/* A filter that is matched in coloured noise divides by the noise's power. */
static void suppress_spurs(const lte_scan *scan, mimosm_complex *row)
{
    fftwf_execute_dft(scan->whole_forward, row, scan->whole);
    float powers[BANDS];
    const float usual =
        spur_ratio * mimosm_lte_usual_power(scan->front, scan->whole, BANDS, BAND, powers);
    for (size_t band = 0; band < BANDS; band++) {
        mimosm_complex *bins = scan->whole + band * BAND;
        const float gain = powers[band] > usual ? usual / powers[band] : 1;
        scan->front->condition(bins, bins, BAND, 0, gain / LTE_SEARCH_SAMPLES, INFINITY);
    }
    fftwf_execute_dft(scan->whole_backward, scan->whole, row);
}

/* With these, a loud stretch counts no more than a quiet one. */
static void fill_weights(const mimosm_complex *row, size_t count, float *weights)
{
    double energy = 1e-3 * LTE_FFT; /* so that silence counts for nothing */
    for (size_t i = 0; i < LTE_FFT; i++)
        energy += lte_power(row[i]);
    for (size_t i = 0; i < count; i++) {
        weights[i] = 1 / (float)energy;
        energy += (double)lte_power(row[i + LTE_FFT]) - lte_power(row[i]);
    }
    memset(weights + count, 0, (LTE_SEARCH_SAMPLES - count) * sizeof *weights);
}

bool mimosm_lte_scan_load(lte_scan *scan, const lte_rows *samples, size_t count, bool spatial,
                          mimosm_error *error)
{
    const lte_front *front = scan->front;
    scan->count = count;
    scan->halves = (count + LTE_HALF_FRAME - 1) / LTE_HALF_FRAME;
    for (size_t a = 0; a < front->n_rx; a++) {
        level(scan, samples->at[a], scan->window.at[a]);
        suppress_spurs(scan, scan->window.at[a]);
    }
    double complex covariance[LTE_MAX_RX * LTE_MAX_RX];
    lte_whitening whitening;
    mimosm_lte_covariance(front, &scan->window, count, covariance);
    if (!mimosm_lte_whitening_init(&whitening, front->n_rx, covariance, spatial, error))
        return false;
    mimosm_lte_apply(front, whitening.whitener, &scan->window, LTE_SEARCH_SAMPLES);
    return true;
}

static mimosm_complex *spectrum_of(const lte_scan *scan, size_t antenna, size_t block)
{
    return scan->spectra + (antenna * BLOCKS + block) * SPECTRUM + WRAP;
}

/* Cells may have been subtracted from the window since the last scan. */
static void prepare_blocks(const lte_scan *scan)
{
    for (size_t a = 0; a < scan->front->n_rx; a++) {
        fill_weights(scan->window.at[a], scan->count, scan->weights + a * LTE_SEARCH_SAMPLES);
        for (size_t block = 0; block * HOP < scan->count; block++) {
            mimosm_complex *bins = spectrum_of(scan, a, block);
            fftwf_execute_dft(scan->forward, scan->window.at[a] + block * HOP, bins);
            memcpy(bins - WRAP, bins + BLOCK - WRAP, WRAP * sizeof *bins);
            memcpy(bins + BLOCK, bins, WRAP * sizeof *bins);
        }
    }
}

/* Fills `powers` for one PSS at an offset of `shift` bins. */
static void correlate(const lte_scan *scan, int sector, long shift)
{
    mimosm_lte_add_power_fn *add_power = PICK_KERNEL(mimosm_lte_add_power, scan->front->isa);
    memset(scan->powers, 0, PADDED * sizeof *scan->powers);
    for (size_t block = 0; block * HOP < scan->count; block++) {
        for (size_t a = 0; a < scan->front->n_rx; a++) {
            volk_32fc_x2_multiply_conjugate_32fc_u(scan->in, spectrum_of(scan, a, block) + shift,
                                                   scan->templates + (size_t)sector * BLOCK, BLOCK);
            fftwf_execute(scan->backward);
            add_power(scan->out, scan->weights + a * LTE_SEARCH_SAMPLES + block * HOP,
                      scan->powers + MARGIN + block * HOP, HOP);
        }
    }
}

static double clock_of(size_t index) { return ((double)index - (CLOCKS - 1) / 2.0) * clock_step; }

/* Takes the highest peak out of `folded`. */
static lte_peak take_peak(const lte_scan *scan, const int *places)
{
    uint32_t t = 0;
    volk_32f_index_max_32u(&t, scan->folded, LTE_HALF_FRAME);
    const size_t middle = scan->halves / 2;
    lte_peak peak = {.place = (double)(t + middle * LTE_HALF_FRAME)};
    for (size_t clock = 0; clock < CLOCKS; clock++) {
        float sum = 0;
        for (size_t half = 0; half < scan->halves; half++)
            sum += scan->powers[t + (size_t)places[clock * scan->halves + half]];
        if (sum > peak.height) {
            peak.height = sum;
            peak.clock = clock_of(clock);
        }
    }
    for (size_t i = 0; i <= (size_t)2 * PEAK_WIDTH; i++)
        scan->folded[(t + i + LTE_HALF_FRAME - PEAK_WIDTH) % LTE_HALF_FRAME] = 0;
    return peak;
}

/* Into a list that falls in height. Returns its new length. */
static size_t insert(lte_peak peak, lte_peak *peaks, size_t count, size_t most)
{
    size_t at = count;
    for (; at > 0 && peaks[at - 1].height < peak.height; at--)
        if (at < most)
            peaks[at] = peaks[at - 1];
    if (at < most)
        peaks[at] = peak;
    return count + (count < most);
}

size_t mimosm_lte_scan_peaks(const lte_scan *scan, double centre, double reach, lte_peak *peaks,
                             size_t most)
{
    const int halves = (int)scan->halves, middle = halves / 2;
    int places[CLOCKS * LTE_SEARCH_HALVES] = {0};
    for (int i = 0; i < CLOCKS * halves; i++)
        places[i] = MARGIN + i % halves * LTE_HALF_FRAME +
                    (int)lround((i % halves - middle) * LTE_HALF_FRAME * clock_of(i / halves));
    mimosm_lte_fold_fn *fold = PICK_KERNEL(mimosm_lte_fold, scan->front->isa);
    prepare_blocks(scan);
    size_t count = 0;
    const long steps = lround(reach * BLOCK / OFFSET_STEP);
    for (long step = -steps; step <= steps; step++) {
        const long shift = lround(centre * BLOCK) + step * OFFSET_STEP;
        for (int sector = 0; labs(shift) <= WRAP && sector < LTE_SECTORS; sector++) {
            correlate(scan, sector, shift);
            fold(scan->powers, places, CLOCKS, scan->halves, scan->folded);
            for (int i = 0; i < PEAKS_PER_OFFSET; i++) {
                lte_peak peak = take_peak(scan, places);
                peak.sector = sector;
                peak.offset = (double)shift / BLOCK;
                count = peak.height > 0 ? insert(peak, peaks, count, most) : count;
            }
        }
    }
    return count;
}
