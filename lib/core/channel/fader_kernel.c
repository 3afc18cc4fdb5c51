/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/csi_lanes.h"
#include "channel/fader_lanes.h"
#include "channel/rays_lanes.h"
#include "channel/scatter_lanes.h"

enum { TONE_VECTORS = MIMOSM_TONES / LANES, AMPLITUDE_VECTORS = MIMOSM_AMPLITUDES / LANES };

static void block_gains(mimosm_fader *fader, uint64_t first, vu offsets)
{
    vc *gains = fader->gains;
    if (fader->stats->rays) {
        KERNEL(mimosm_rays_at_start)(&fader->draw, fader->seed, first, offsets, gains);
    } else {
        for (size_t path = 0; path < fader->n_paths; path++)
            draw_scatter(fader->stats, fader->seed, RANDOM_BLOCK_FADING,
                         positions_from(first, offsets), path, 1, fader->work[1],
                         gains + path * fader->links);
        correlate_paths(fader->stats, (vf *)gains, 2 * fader->links);
    }
    vc *direct = gains + fader->stats->los_path * fader->links;
    for (size_t link = 0; fader->mean && link < fader->links; link++)
        direct[link] = vc_add_scaled(direct[link], vc_set(fader->mean[link]), vf_set(1));
}

/* The amplitudes that peak at the start of `segment`. Here the lanes run across them. */
static const vc *amplitudes_of(mimosm_fader *fader, uint64_t segment)
{
    vc *amplitudes = fader->amplitudes[segment % 2], *h = fader->work[0];
    if (fader->segments[segment % 2] == segment)
        return amplitudes;
    fader->segments[segment % 2] = segment;
    for (size_t path = 0; path < fader->n_paths; path++) {
        for (size_t v = 0; v < AMPLITUDE_VECTORS; v++) {
            draw_scatter(fader->stats, fader->seed, RANDOM_JAKES,
                         positions_from(segment * MIMOSM_AMPLITUDES + v * LANES, vu_iota()), path,
                         1, fader->work[1], h);
            for (size_t link = 0; link < fader->links; link++)
                amplitudes[(path * fader->links + link) * AMPLITUDE_VECTORS + v] =
                    fader->stats->values.link_dopplers[link] == fader->speed ? h[link] : vc_zero();
        }
    }
    correlate_paths(fader->stats, (vf *)amplitudes, 2 * fader->links * AMPLITUDE_VECTORS);
    return amplitudes;
}

/* The windowed cosines and sines at each knot, for the set fading out and the set fading in. */
static void fill_basis(const mimosm_fader *fader, vf basis[2][AMPLITUDE_VECTORS][MIMOSM_KNOTS])
{
    const vf *tones = (const vf *)fader->tones;
    for (size_t knot = 0; knot < MIMOSM_KNOTS; knot++) {
        const float time =
            (float)(fader->piece % MIMOSM_PIECES_PER_SEGMENT) + fader->knot_times[knot];
        const vc window = vc_scale(vc_phasor(vf_set(time / (4 * MIMOSM_PIECES_PER_SEGMENT))),
                                   vf_set(1 / sqrtf(MIMOSM_TONES)));
        for (size_t side = 0; side < 2; side++) {
            for (size_t v = 0; v < TONE_VECTORS; v++) {
                const vf cycles = tones[v] * (side ? time - MIMOSM_PIECES_PER_SEGMENT : time);
                const vc tone = vc_scale(vc_phasor(cycles), side ? window.im : window.re);
                basis[side][v][knot] = tone.re;
                basis[side][TONE_VECTORS + v][knot] = tone.im;
            }
        }
    }
}

static void add_line_of_sight(mimosm_fader *fader)
{
    const double rate = fader->stats->values.los_doppler / MIMOSM_PIECES_PER_PERIOD;
    mimosm_complex *knots = fader->knots + fader->stats->los_path * fader->links * MIMOSM_KNOTS;
    const double start = fmod(rate * (double)fader->piece, 1);
    for (size_t knot = 0; knot < MIMOSM_KNOTS; knot++) {
        const vc phasor = vc_phasor(vf_set((float)(start + rate * fader->knot_times[knot])));
        for (size_t link = 0; link < fader->links; link++)
            knots[link * MIMOSM_KNOTS + knot] +=
                fader->mean[link] * __builtin_complex(phasor.re[0], phasor.im[0]);
    }
}

static void divide_differences(mimosm_fader *fader)
{
    const size_t size = fader->n_paths * fader->links * MIMOSM_KNOTS;
    for (size_t order = 1; order < MIMOSM_KNOTS; order++)
        for (size_t knot = MIMOSM_KNOTS - 1; knot >= order; knot--) {
            const float scale = 1 / (fader->knot_times[knot] - fader->knot_times[knot - order]);
            for (size_t i = knot; i < size; i += MIMOSM_KNOTS)
                fader->knots[i] = (fader->knots[i] - fader->knots[i - 1]) * scale;
        }
}

static void sum_tones(mimosm_fader *fader)
{
    const uint64_t segment = fader->piece / MIMOSM_PIECES_PER_SEGMENT;
    const vc *sides[2] = {amplitudes_of(fader, segment), amplitudes_of(fader, segment + 1)};
    vf basis[2][AMPLITUDE_VECTORS][MIMOSM_KNOTS];
    fill_basis(fader, basis);

    for (size_t process = 0; process < fader->n_paths * fader->links; process++) {
        vc sums[MIMOSM_KNOTS] = {0};
        for (size_t side = 0; side < 2; side++)
            for (size_t v = 0; v < AMPLITUDE_VECTORS; v++)
                for (size_t knot = 0; knot < MIMOSM_KNOTS; knot++)
                    sums[knot] =
                        vc_add_scaled(sums[knot], sides[side][process * AMPLITUDE_VECTORS + v],
                                      basis[side][v][knot]);
        for (size_t knot = 0; knot < MIMOSM_KNOTS; knot++)
            fader->knots[process * MIMOSM_KNOTS + knot] = vc_total(sums[knot]);
    }
}

/* Here the lanes run across the knots. */
static void sum_rays(mimosm_fader *fader)
{
    if (!fader->has_rays)
        KERNEL(mimosm_rays_draw)(&fader->draw, fader->seed, 0);
    fader->has_rays = true;
    vc *gains = fader->ray_gains;
    for (size_t first = 0; first < MIMOSM_KNOTS; first += LANES) {
        const unsigned count = lanes_left(first, MIMOSM_KNOTS);
        vd periods = {0};
        for (unsigned lane = 0; lane < count; lane++)
            periods[lane] =
                ((double)fader->piece + fader->knot_times[first + lane]) / MIMOSM_PIECES_PER_PERIOD;
        KERNEL(mimosm_rays_at)(&fader->draw, &periods, gains);
        for (size_t process = 0; process < fader->n_paths * fader->links; process++)
            vc_store(fader->knots + process * MIMOSM_KNOTS + first, 1, count, gains[process]);
    }
}

static __attribute__((noinline)) void fill_knots(mimosm_fader *fader, uint64_t piece)
{
    fader->piece = piece;
    if (fader->stats->rays)
        sum_rays(fader);
    else
        sum_tones(fader);
    if (fader->mean)
        add_line_of_sight(fader);
    divide_differences(fader);
}

/* Within the current piece. Lanes before it keep their gains. */
INLINE void interpolate(mimosm_fader *fader, vf time, bool is_first)
{
    const piece_time at = time_in_piece(fader, time);
    const vmask earlier = vf_less(time, vf_set(0));
    const size_t processes = fader->n_paths * fader->links;
    const mimosm_complex *knots = fader->knots;
    vc *restrict gains = fader->gains;
    UNROLL
    for (size_t process = 0; process < processes; process++) {
        const vc gain = gain_at(knots + process * MIMOSM_KNOTS, &at);
        gains[process] = is_first ? gain : vc_select(earlier, gains[process], gain);
    }
}

static void moving_gains(mimosm_fader *fader, uint64_t first, vu offsets)
{
    vd times;
    find_times(fader, first, offsets, &times);
    for (unsigned lane = 0;;) {
        const uint64_t piece = (uint64_t)times[lane];
        if (piece != fader->piece)
            fill_knots(fader, piece);
        const vf time = __builtin_convertvector(times - (double)piece, vf);
        if (lane == 0)
            interpolate(fader, time, true);
        else
            interpolate(fader, time, false);
        if ((uint64_t)times[LANES - 1] == piece)
            return;
        while ((uint64_t)times[lane] == piece)
            lane++;
    }
}

void KERNEL(mimosm_fader_gains)(mimosm_fader *fader, uint64_t first, vu offsets)
{
    if (!fader->moves) {
        block_gains(fader, first, offsets);
        return;
    }
    vc *gains = fader->gains;
    for (mimosm_fader *part = fader; part; part = part->slower) {
        moving_gains(part, first, offsets);
        for (size_t i = 0; part != fader && i < fader->n_paths * fader->links; i++)
            gains[i] = vc_add(gains[i], ((const vc *)part->gains)[i]);
    }
}

/* The frequency response of one lane's gains. Here the lanes run across subcarriers. */
static void report_response(const mimosm_fader *fader, size_t lane, mimosm_complex *csi)
{
    const size_t links = fader->links;
    const vc *gains = fader->gains;
    vc *restrict h = fader->work[0];
    for (size_t k = 0; k < fader->subcarriers; k += LANES) {
        memset(h, 0, links * sizeof *h);
        for (size_t path = 0; path < fader->n_paths; path++) {
            const vc steering = vc_load(fader->steering + path * fader->padded + k, 1, LANES);
            for (size_t link = 0; link < links; link++) {
                const vc *gain = &gains[path * links + link];
                h[link] = vc_add_mul(h[link], steering,
                                     (vc){vf_set(gain->re[lane]), vf_set(gain->im[lane])});
            }
        }
        store_rows((float *)(csi + k * links), 2 * links, lanes_left(k, fader->subcarriers),
                   (vf *)h);
    }
}

/* One matrix per lane: the gains of a flat channel, or else the response at the one frequency. */
static const vc *single_matrices(const mimosm_fader *fader)
{
    const vc *gains = fader->gains;
    if (!fader->steering)
        return gains;
    vc *h = fader->work[0];
    for (size_t link = 0; link < fader->links; link++) {
        vc sum = vc_zero();
        for (size_t path = 0; path < fader->n_paths; path++)
            sum = vc_add_mul(sum, vc_set(fader->steering[path * fader->padded]),
                             gains[path * fader->links + link]);
        h[link] = sum;
    }
    return h;
}

mimosm_complex *KERNEL(mimosm_fader_report)(const mimosm_fader *fader, size_t lane, size_t stride,
                                            unsigned count, mimosm_complex *csi)
{
    const size_t links = fader->links;
    if (fader->subcarriers > 1) {
        for (; lane < count; lane += stride, csi += fader->subcarriers * links)
            report_response(fader, lane, csi);
        return csi;
    }
    const vf *h = (const vf *)single_matrices(fader);
    if (stride == 1) {
        store_rows((float *)csi, 2 * links, count, h);
        return csi + count * links;
    }
    for (; lane < count; lane += stride, csi += links)
        store_row((float *)csi, 2 * links, (unsigned)lane, h);
    return csi;
}

void KERNEL(mimosm_fade)(mimosm_fader *fader, uint64_t first_item, mimosm_complex *csi,
                         size_t items)
{
    for (size_t done = 0; done < items; done += LANES) {
        const unsigned count = lanes_left(done, items);
        vu offsets;
        const uint64_t first =
            items_of_lanes(fader->hold ? 1 : 0, first_item + done, 1, count, &offsets);
        KERNEL(mimosm_fader_gains)(fader, first, offsets);
        csi = KERNEL(mimosm_fader_report)(fader, 0, 1, count, csi);
    }
}
