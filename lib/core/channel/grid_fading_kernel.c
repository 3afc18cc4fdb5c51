/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/lanes_io.h"
#include "channel/grid_fading_private.h"
#include "channel/rays_lanes.h"
#include "channel/scatter_lanes.h"

/* Lanes run across the tones. */
static void draw_amplitudes(const mimosm_grid_fading *fading, uint64_t draw)
{
    const mimosm_tones *tones = &fading->tones;
    const mimosm_channel_stats *stats = fading->config.stats;
    vc *h = fading->work[0];
    for (size_t path = 0; path < stats->values.n_paths; path++) {
        mimosm_complex *to = tones->amplitudes + path * fading->links * tones->padded;
        for (size_t tone = 0; tone < tones->count; tone += LANES) {
            draw_scatter(stats, fading->config.seed, RANDOM_GRID_FADING,
                         positions_from((draw << 12) + tone, vu_iota()), path,
                         1 / (double)tones->count, fading->work[1], h);
            for (size_t link = 0; link < fading->links; link++)
                vc_store(to + link * tones->padded + tone, 1, LANES, h[link]);
        }
    }
    correlate_paths(stats, (vf *)tones->amplitudes, 2 * fading->links * tones->padded / LANES);
}

/* exp(j·2π·(start + rate·lane)), with the phase reduced in double. */
INLINE vc rotation(double start, double rate)
{
    vf cycles;
    for (unsigned lane = 0; lane < LANES; lane++) {
        const double phase = start + rate * lane;
        cycles[lane] = (float)(phase - (double)(int32_t)phase);
    }
    return vc_phasor(cycles);
}

/* From `symbol` of the draw on. */
static void sum_tones(const mimosm_grid_fading *fading, double symbol)
{
    const mimosm_tones *tones = &fading->tones;
    const mimosm_channel_stats *stats = fading->config.stats;
    vc *phasors = tones->phasors, *gains = fading->gains;
    for (const double *speed = stats->speeds; speed < stats->speeds + stats->n_speeds; speed++) {
        for (size_t m = 0; m < tones->count; m++)
            phasors[m] = rotation(tones->rates[m] * *speed * symbol, tones->rates[m] * *speed);
        if (speed == stats->speeds)
            multiply((product){phasors, 1, tones->count, tones->amplitudes, fading->processes,
                               tones->padded, gains, 1});
        for (size_t link = 0; speed != stats->speeds && link < fading->links; link++)
            if (stats->values.link_dopplers[link] == *speed)
                multiply((product){phasors, 1, tones->count,
                                   tones->amplitudes + link * tones->padded, stats->values.n_paths,
                                   fading->links * tones->padded, gains + link, fading->links});
    }
}

/* The gains of the symbols from `first` on, in the current frame. */
static void fill_gains(const mimosm_grid_fading *fading, size_t first)
{
    const mimosm_tones *tones = &fading->tones;
    const mimosm_channel_stats *stats = fading->config.stats;
    const uint64_t earlier = fading->frame % (uint64_t)fading->config.frames;
    const double symbol = (double)(earlier * fading->config.grid->symbols + first);
    vc *gains = fading->gains;
    if (stats->rays) {
        const vd periods = (symbol + __builtin_convertvector((vi)vu_iota(), vd)) * tones->rate;
        KERNEL(mimosm_rays_at)(&fading->draw, &periods, gains);
    } else {
        sum_tones(fading, symbol);
    }
    const double k_factor = stats->values.k_factor;
    if (k_factor == 0)
        return;
    const double rate = fmod(tones->los_rate, 1);
    const vc phasor = vc_scale(rotation(fading->los_cycles + rate * (double)first, rate),
                               vf_set((float)sqrt(k_factor / (1 + k_factor))));
    vc *direct = gains + stats->los_path * fading->links;
    for (size_t link = 0; link < fading->links; link++)
        direct[link] =
            vc_add_mul(direct[link], phasor, vc_set((mimosm_complex)stats->values.los[link]));
}

/* With one subcarrier the lanes stay across the symbols. */
static void store_symbols(const mimosm_grid_fading *fading, unsigned count, mimosm_complex *csi)
{
    const size_t links = fading->links;
    const vc *gains = fading->gains, *steering = fading->steering;
    vc *h = fading->work[0];
    for (size_t link = 0; link < links; link++) {
        h[link] = vc_zero();
        for (size_t path = 0; path < fading->config.stats->values.n_paths; path++)
            h[link] = vc_add_mul(h[link], gains[path * links + link],
                                 (vc){vf_set(steering[path].re[0]), vf_set(steering[path].im[0])});
    }
    store_rows((float *)csi, 2 * links, count, (const vf *)h);
}

static void store_subcarriers(const mimosm_grid_fading *fading, unsigned lane, mimosm_complex *csi)
{
    const size_t links = fading->links, paths = fading->config.stats->values.n_paths;
    const size_t subcarriers = fading->config.grid->n_subcarriers;
    const vc *gain = fading->gains;
    for (size_t path = 0; path < paths; path++)
        for (size_t link = 0; link < links; link++, gain++)
            fading->at[link * paths + path] = __builtin_complex(gain->re[lane], gain->im[lane]);
    for (size_t k = 0; k < subcarriers; k += LANES) {
        multiply((product){(const vc *)fading->steering + k / LANES * paths, 1, paths, fading->at,
                           links, paths, fading->work[0], 1});
        store_rows((float *)(csi + k * links), 2 * links, lanes_left(k, subcarriers),
                   fading->work[0]);
    }
}

void KERNEL(mimosm_grid_fade)(mimosm_grid_fading *fading, mimosm_complex *csi)
{
    const mimosm_pilot_grid *grid = fading->config.grid;
    const size_t per_symbol = grid->n_subcarriers * fading->links;
    const uint64_t draw = fading->frame / (uint64_t)fading->config.frames;
    if (!fading->drawn && fading->config.stats->rays)
        KERNEL(mimosm_rays_draw)(&fading->draw, fading->config.seed, draw);
    else if (!fading->drawn)
        draw_amplitudes(fading, draw);
    for (size_t first = 0; first < grid->symbols; first += LANES) {
        const unsigned count = lanes_left(first, grid->symbols);
        fill_gains(fading, first);
        if (grid->n_subcarriers == 1)
            store_symbols(fading, count, csi + first * per_symbol);
        else
            for (unsigned lane = 0; lane < count; lane++)
                store_subcarriers(fading, lane, csi + (first + lane) * per_symbol);
    }
}
