/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "standards/lte_search.h"

#include "standards/lte_models.h"

#include <gnuradio/mimosm/core/estimator.h>

#include <volk/volk.h>

#include <string.h>

enum {
    TONES = LTE_SYNC_TONES,
    GROUPS = MIMOSM_LTE_CELLS / LTE_SECTORS,
    PERIOD = TONES / 2, /* of the sequences in the SSS */
    ROW = 64,           /* the tones, padded to whole vectors */
    NEAR_PEAKS = 6,     /* that are added at the offset of a cell that was found */
    MOST_SCANS = 3,
};

/* For noise, a score exceeds x with the probability exp(−x), and a scan has 30,000 of them. */
static const double least_score = 14;
/* The smoother keeps the paths that a prefix can hold, and the error of a peak's timing. */
static const lte_model smoothed = {.reach = 6};
static const double smoother_noise = 0.02;

struct lte_search {
    mimosm_pool pool;
    lte_scan scan;
    bool spatial;
    float *sss; /* [cell][half frame][ROW] */
    mimosm_pilot_grid *grid;
    mimosm_channel_stats *stats;
    mimosm_estimator *smoother;
};

/* A peak, with what the SSS says of it. */
typedef struct {
    lte_peak peak;
    int cell;
    bool tdd;
    int parity; /* 1 if the window's half frame 0 is the second of its frame */
    double score;
} candidate;

static int pss_start(bool tdd) { return lte_symbol_start(tdd ? LTE_SYMBOLS + 2 : 6); }
static int sss_start(bool tdd) { return lte_symbol_start(tdd ? LTE_SYMBOLS - 1 : 5); }

/* The signs of x(i + 5) = Σ x(i + tap), over the bits of `taps`, from 0, 0, 0, 0, 1. */
static void fill_sequence(unsigned taps, float *signs)
{
    for (unsigned i = 0, state = 1 << 4; i < PERIOD; i++) {
        signs[i] = state & 1 ? -1 : 1;
        state = state >> 1 | (unsigned)__builtin_parity(state & taps) << 4;
    }
}

/* TS 36.211, section 6.11.2. The groups take the pairs of shifts in order of their distance. */
static void fill_sss(float *row)
{
    float s[PERIOD], c[PERIOD], z[PERIOD];
    fill_sequence(0x05, s);
    fill_sequence(0x09, c);
    fill_sequence(0x17, z);
    for (size_t group = 0, low = 0, distance = 1; group < GROUPS; group++) {
        for (size_t each = 0; each < (size_t)2 * LTE_SECTORS; each++, row += ROW) {
            const size_t sector = each / 2, a = low + each % 2 * distance,
                         b = 2 * low + distance - a;
            for (size_t i = 0; i < PERIOD; i++) {
                row[2 * i] = s[(i + a) % PERIOD] * c[(i + sector) % PERIOD];
                row[2 * i + 1] =
                    s[(i + b) % PERIOD] * c[(i + sector + 3) % PERIOD] * z[(i + a % 8) % PERIOD];
            }
        }
        if (++low + distance == PERIOD) {
            low = 0;
            distance++;
        }
    }
}

static bool build(lte_search *search, const lte_front *front, mimosm_error *error)
{
    search->sss =
        mimosm_pool_alloc(&search->pool, (size_t)MIMOSM_LTE_CELLS * 2 * ROW, sizeof(float));
    if (!mimosm_lte_scan_init(&search->scan, &search->pool, front, error))
        return false;
    fill_sss(search->sss);
    double complex ones[TONES];
    for (size_t n = 0; n < TONES; n++)
        ones[n] = 1;
    search->grid = mimosm_lte_grid_create(1, 1, TONES, ones, (uint8_t[TONES]){0}, error);
    search->stats = mimosm_lte_model_create(&smoothed, 1, 1, error);
    const mimosm_tracker_config config = {.grid = search->grid,
                                          .models = &(const mimosm_channel_stats *){search->stats},
                                          .n_models = 1,
                                          .noise = {.variance = smoother_noise},
                                          .noise_frames = 1,
                                          .model_frames = 1};
    if (search->grid && search->stats)
        search->smoother = mimosm_lmmse_estimator_create(&config, true, error);
    return search->smoother;
}

lte_search *mimosm_lte_search_create(const lte_front *front, bool spatial, mimosm_error *error)
{
    lte_search *search = mimosm_object_create(sizeof *search, error);
    if (search && build(search, front, error)) {
        search->spatial = spatial;
        return search;
    }
    mimosm_lte_search_destroy(search);
    return NULL;
}

void mimosm_lte_search_destroy(lte_search *search)
{
    if (search) {
        mimosm_lte_scan_free(&search->scan);
        mimosm_estimator_destroy(search->smoother);
        mimosm_channel_stats_destroy(search->stats);
        mimosm_pilot_grid_destroy(search->grid);
    }
    mimosm_object_destroy(search);
}

static void smooth(const lte_search *search, const mimosm_complex *raw, mimosm_complex *channel)
{
    mimosm_complex copy[TONES];
    const mimosm_estimates output = {&(mimosm_complex *){copy}, channel, NULL};
    mimosm_estimator_process(search->smoother, &raw, &output, NULL, 1, 0);
}

/* Where the PSS of a half frame lies, or with `earlier` a symbol before it. */
static double place_of(const lte_search *search, const lte_peak *peak, int half, int earlier)
{
    const int middle = (int)search->scan.halves / 2;
    return peak->place + ((half - middle) * LTE_HALF_FRAME - earlier) * (1 + peak->clock);
}

static int sss_lead(bool tdd) { return pss_start(tdd) - sss_start(tdd); }

static const float *sss_of(const lte_search *search, int cell, int half)
{
    return search->sss + ((size_t)cell * 2 + (unsigned)half % 2) * ROW;
}

/* The 62 tones of a symbol. */
static void receive(const lte_search *search, size_t antenna, const lte_peak *peak, int half,
                    int earlier, mimosm_complex *tones)
{
    mimosm_complex all[LTE_TONES];
    mimosm_lte_demodulate(search->scan.front, search->scan.window.at[antenna],
                          place_of(search, peak, half, earlier), peak->offset, all);
    memcpy(tones, all + LTE_SYNC_FIRST, TONES * sizeof *all);
}

static void sound_pss(const lte_search *search, size_t antenna, const lte_peak *peak, int half,
                      mimosm_complex *raw)
{
    receive(search, antenna, peak, half, 0, raw);
    volk_32fc_x2_multiply_conjugate_32fc_u(raw, raw, search->scan.pss[peak->sector], TONES);
}

static void sound_sss(const lte_search *search, size_t antenna, const candidate *c, int half,
                      mimosm_complex *raw)
{
    const float *signs = sss_of(search, c->cell, half + c->parity);
    receive(search, antenna, &c->peak, half, sss_lead(c->tdd), raw);
    for (size_t n = 0; n < TONES; n++)
        raw[n] *= signs[n];
}

/* Sums the SSS of each duplex, matched to the channel of the PSS. A row holds the even half frames,
 * the odd ones, and the even ones again, so that it can be read in both orders. */
static void match_sss(const lte_search *search, const lte_peak *peak,
                      mimosm_complex sums[2][3 * ROW])
{
    for (size_t a = 0; a < search->scan.front->n_rx; a++) {
        for (int half = 0; half < (int)search->scan.halves; half++) {
            mimosm_complex tones[TONES], channel[TONES];
            sound_pss(search, a, peak, half, tones);
            smooth(search, tones, channel);
            for (int tdd = 0; tdd < 2; tdd++) {
                receive(search, a, peak, half, sss_lead(tdd), tones);
                volk_32fc_x2_multiply_conjugate_32fc_u(tones, tones, channel, TONES);
                for (int n = 0; n < TONES; n++)
                    sums[tdd][half % 2 * ROW + n] += tones[n];
            }
        }
    }
    for (int tdd = 0; tdd < 2; tdd++)
        memcpy(&sums[tdd][(size_t)2 * ROW], sums[tdd], ROW * sizeof **sums);
}

/* Replaces `best` if a cell that is not taken fits this peak better. An error in the offset turns
 * the SSS against the PSS, so the score is a magnitude. */
static void identify(const lte_search *search, const lte_peak *peak, const bool *taken,
                     candidate *best)
{
    _Alignas(MIMOSM_LANE_BYTES) mimosm_complex sums[2][3 * ROW] = {0};
    match_sss(search, peak, sums);
    for (int i = 0; i < 4; i++) {
        const int tdd = i / 2, parity = i % 2;
        const mimosm_complex *tones = &sums[tdd][(size_t)parity * ROW];
        float energy;
        search->scan.front->sum(tones, (size_t)2 * ROW, &energy);
        for (int cell = peak->sector; cell < MIMOSM_LTE_CELLS; cell += LTE_SECTORS) {
            mimosm_complex sum;
            volk_32fc_32f_dot_prod_32fc_u(&sum, tones, sss_of(search, cell, 0), 2 * ROW);
            if (lte_power(sum) > best->score * energy && !taken[cell])
                *best = (candidate){*peak, cell, tdd, parity, lte_power(sum) / energy};
        }
    }
}

/* With `sharp`, the energy of the SSS on one path, which tells the timing. Otherwise the energy
 * that both signals have in common on any path, which tells the offset. Other cells may share the
 * PSS. */
static double fit(const lte_search *search, const candidate *c, bool sharp)
{
    double total = 0;
    for (size_t a = 0; a < search->scan.front->n_rx; a++) {
        for (int half = 0; half < (int)search->scan.halves; half++) {
            mimosm_complex raw[TONES], other[TONES], sum = 0;
            sound_sss(search, a, c, half, raw);
            if (sharp) {
                total += lte_power(search->scan.front->sum(raw, TONES, &(float){0}));
                continue;
            }
            sound_pss(search, a, &c->peak, half, other);
            for (size_t n = 0; n < TONES; n++)
                raw[n] += other[n];
            smooth(search, raw, other);
            volk_32fc_x2_conjugate_dot_prod_32fc_u(&sum, raw, other, TONES);
            total += crealf(sum);
        }
    }
    return total;
}

/* Moves one of the candidate's values to the best fit within ±steps, by a parabola at the top. */
static void climb(const lte_search *search, candidate *c, double *value, double step, int steps)
{
    const double first = *value - steps * step;
    double best = -1, before = 0, after = 0, last = 0;
    int top = 0;
    for (int i = 0; i <= 2 * steps; i++) {
        *value = first + i * step;
        const double now = fit(search, c, value != &c->peak.offset);
        if (now > best) {
            top = i;
            best = now;
            before = last;
        }
        after = i == top + 1 ? now : after;
        last = now;
    }
    const bool inside = top > 0 && top < 2 * steps;
    *value =
        first + step * (top + (inside ? (after - before) / (4 * best - 2 * (before + after)) : 0));
}

/* Each range is twice the scan's own error, since a neighbouring peak may have won. */
static void refine(const lte_search *search, candidate *c)
{
    const double offset_step = 625.0 / MIMOSM_LTE_SAMP_RATE, place_step = 0.5, clock_step = 12e-6;
    climb(search, c, &c->peak.offset, offset_step, 12);
    climb(search, c, &c->peak.place, place_step, 3);
    climb(search, c, &c->peak.clock, clock_step, 5);
    climb(search, c, &c->peak.place, place_step / 2, 2);
    climb(search, c, &c->peak.offset, offset_step / 2, 2);
}

/* The channel comes from the SSS alone, because a third of all cells share the PSS. */
static void subtract(const lte_search *search, const candidate *c)
{
    const lte_scan *scan = &search->scan;
    for (int half = -1; half <= (int)scan->halves; half++) {
        const double place = place_of(search, &c->peak, half, 0);
        const bool inside = place > -LTE_FFT && place < (double)scan->count + sss_lead(true);
        for (size_t a = 0; inside && a < scan->front->n_rx; a++) {
            mimosm_complex raw[TONES], channel[TONES], pss[LTE_TONES] = {0}, sss[LTE_TONES] = {0};
            sound_sss(search, a, c, half, raw);
            smooth(search, raw, channel);
            for (size_t n = 0; n < TONES; n++) {
                pss[LTE_SYNC_FIRST + n] = channel[n] * scan->pss[c->peak.sector][n];
                sss[LTE_SYNC_FIRST + n] = channel[n] * sss_of(search, c->cell, half + c->parity)[n];
            }
            mimosm_lte_subtract(scan->front, scan->window.at[a], place, c->peak.offset, pss);
            mimosm_lte_subtract(scan->front, scan->window.at[a],
                                place_of(search, &c->peak, half, sss_lead(c->tdd)), c->peak.offset,
                                sss);
        }
    }
}

static lte_sync sync_of(const lte_search *search, const candidate *c)
{
    return (lte_sync){c->cell, c->tdd, place_of(search, &c->peak, c->parity, pss_start(c->tdd)),
                      c->peak.clock, c->peak.offset};
}

static candidate candidate_of(const lte_search *search, const lte_sync *sync)
{
    const double half = lte_period(sync) / 2;
    const double pss = sync->start + pss_start(sync->tdd) * (1 + sync->clock);
    const long late = lround(floor(pss / half)), middle = (long)search->scan.halves / 2;
    const lte_peak peak = {pss + (double)(middle - late) * half, sync->clock, sync->offset,
                           sync->cell % LTE_SECTORS, 0};
    return (candidate){peak, sync->cell, sync->tdd, late % 2 != 0, 0};
}

/* Each cell's channel was estimated under the others, so a second round removes what that left. */
static void subtract_all(const lte_search *search, const lte_cells *cells)
{
    for (const lte_sync *sync = cells->list; sync < cells->list + cells->count; sync++) {
        const candidate c = candidate_of(search, sync);
        subtract(search, &c);
    }
}

/* Takes cells from the peaks of one scan, the clearest first. Returns true if there were any. */
static bool take_cells(const lte_search *search, double centre, double reach, bool *taken,
                       lte_cells *cells)
{
    lte_peak peaks[LTE_MOST_PEAKS + NEAR_PEAKS];
    const size_t before = cells->count,
                 far = mimosm_lte_scan_peaks(&search->scan, centre, reach, peaks, LTE_MOST_PEAKS);
    for (size_t count = far; cells->count < LTE_MOST_CELLS;) {
        candidate best = {.cell = -1, .score = least_score};
        for (size_t i = 0; i < count; i++)
            identify(search, &peaks[i], taken, &best);
        if (best.cell < 0)
            break;
        refine(search, &best);
        subtract(search, &best);
        taken[best.cell] = true;
        cells->list[cells->count++] = sync_of(search, &best);
        subtract_all(search, cells);
        count = far +
                mimosm_lte_scan_peaks(&search->scan, best.peak.offset, 0, peaks + far, NEAR_PEAKS);
    }
    return cells->count > before;
}

bool mimosm_lte_search_run(lte_search *search, const lte_rows *samples, size_t count, double centre,
                           double reach, lte_cells *cells, mimosm_error *error)
{
    if (!mimosm_lte_scan_load(&search->scan, samples, count, search->spatial, error))
        return false;
    bool taken[MIMOSM_LTE_CELLS] = {0};
    for (size_t i = 0; i < cells->count; i++)
        taken[cells->list[i].cell] = true;
    subtract_all(search, cells);
    subtract_all(search, cells);
    /* A cell's wrong peaks may have hidden those of a cell at another offset. */
    for (int scans = 0; scans < MOST_SCANS && take_cells(search, centre, reach, taken, cells);)
        scans++;
    return true;
}
