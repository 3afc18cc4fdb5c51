/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/csi_lanes.h"
#include "base/random_lanes.h"
#include "channel/fader_lanes.h"
#include "channel/propagate.h"

/* Starts y as the noise of samples `clock` onwards. */
INLINE void start_with_noise(uint64_t seed, uint64_t clock, float noise_var, size_t n_rx, vc *y)
{
    if (noise_var > 0) {
        random_normals(seed, RANDOM_NOISE, 0, positions_from(clock, vu_iota()), noise_var, n_rx, y);
        return;
    }
    for (size_t r = 0; r < n_rx; r++)
        y[r] = vc_zero();
}

/* y += h·x */
INLINE void add_product(const vc *restrict h, const vc *restrict x, size_t n_tx, size_t n_rx,
                        vc *restrict y)
{
    for (size_t r = 0; r < n_rx; r++) {
        vc sum = y[r];
        UNROLL
        for (size_t t = 0; t < n_tx; t++)
            sum = vc_add_mul(sum, h[r * n_tx + t], x[t]);
        y[r] = sum;
    }
}

void KERNEL(mimosm_apply)(mimosm_apply_channel *channel, const mimosm_complex *const *tx,
                          const mimosm_complex *csi, mimosm_complex *const *rx, size_t samples)
{
    const size_t n_tx = channel->n_tx, n_rx = channel->n_rx;
    uint64_t shared = MIMOSM_NO_ITEM;
    for (size_t done = 0; done < samples; done += LANES) {
        const unsigned count = lanes_left(done, samples);
        vc x[MIMOSM_MAX_ANTENNAS], y[MIMOSM_MAX_ANTENNAS];
        load_csi(&channel->csi, csi, done, 1, count, n_tx * n_rx, &shared, channel->h);
        load_antennas(tx, n_tx, done, 1, count, x);
        start_with_noise(channel->seed, channel->csi.clock + done, channel->noise_var, n_rx, y);
        add_product(channel->h, x, n_tx, n_rx, y);
        store_antennas(rx, n_rx, done, 1, count, y);
    }
}

INLINE vc line_at(const float *line, size_t capacity)
{
    return (vc){vf_load(line), vf_load(line + capacity)};
}

/* `now` points at the batch in the Re line of one antenna. */
INLINE vc delayed(const float *now, size_t capacity, const mimosm_delay_filter *filter)
{
    now -= filter->first;
    if (filter->n_taps == 1)
        return line_at(now, capacity);
    vc even = vc_zero(), odd = vc_zero(); /* two chains hide the latency */
    UNROLL
    for (size_t tap = 0; tap < MIMOSM_FILTER_TAPS; tap += 2) {
        even = vc_add_scaled(even, line_at(now - tap, capacity), vf_set(filter->taps[tap]));
        odd = vc_add_scaled(odd, line_at(now - tap - 1, capacity), vf_set(filter->taps[tap + 1]));
    }
    return (vc){even.re + odd.re, even.im + odd.im};
}

/* Puts x into the delay lines, and adds every path to y. It uses x as scratch. */
static void add_paths(mimosm_kronecker_channel *channel, vc *x, unsigned count, vc *y)
{
    const mimosm_fader *fader = &channel->fader;
    const size_t n_tx = fader->n_tx, capacity = channel->capacity, memory = channel->memory;
    if (channel->cursor + LANES > capacity) {
        for (float *line = channel->lines; line < channel->lines + 2 * n_tx * capacity;
             line += capacity)
            memmove(line, line + channel->cursor - memory, memory * sizeof *line);
        channel->cursor = memory;
    }
    float *now = channel->lines + channel->cursor;
    channel->cursor += count;
    for (size_t t = 0; t < n_tx; t++) {
        vf_store(now + 2 * t * capacity, x[t].re);
        vf_store(now + (2 * t + 1) * capacity, x[t].im);
    }
    for (size_t path = 0; path < fader->n_paths; path++) {
        for (size_t t = 0; t < n_tx; t++)
            x[t] = delayed(now + 2 * t * capacity, capacity, &fader->stats->filters[path]);
        add_product((const vc *)fader->gains + path * fader->links, x, n_tx, fader->n_rx, y);
    }
}

/* How many whole batches from the clock on lie within the current piece, up to `most`. */
INLINE size_t batches_in_piece(const mimosm_kronecker_channel *channel, size_t most, vf *times)
{
    const double piece = (double)channel->fader.piece;
    size_t batch = 0;
    for (; batch < most; batch++) {
        vd exact;
        find_times(&channel->fader, channel->clock + batch * LANES, vu_iota(), &exact);
        if (exact[0] < piece || exact[LANES - 1] >= piece + 1)
            break;
        times[batch] = __builtin_convertvector(exact - piece, vf);
    }
    return batch;
}

/* Flat fading in motion, with a matrix per sample, for as many whole batches as lie within the
 * current piece. Each gain is used while it is still in a register. Returns the samples that it
 * did. */
INLINE size_t run_piece(mimosm_kronecker_channel *channel, size_t n_tx,
                        const mimosm_complex *const *tx, mimosm_complex *const *rx,
                        mimosm_complex *csi, size_t begin, size_t end)
{
    const mimosm_fader *fader = &channel->fader;
    const size_t n_rx = fader->n_rx, room = MIMOSM_MAX_ANTENNAS / n_rx;
    vc *restrict gains = fader->gains;
    for (size_t done = begin;;) {
        vf times[MIMOSM_MAX_ANTENNAS];
        vc x[MIMOSM_MAX_ANTENNAS], noise[MIMOSM_MAX_ANTENNAS];
        const size_t left = (end - done) / LANES;
        const size_t batches = batches_in_piece(channel, left < room ? left : room, times);
        if (channel->noise_var > 0)
            random_normal_batches(channel->seed, RANDOM_NOISE, channel->clock, channel->noise_var,
                                  n_rx, batches, noise);
        else
            memset(noise, 0, batches * n_rx * sizeof *noise);
        channel->clock += batches * LANES;
        for (size_t i = 0; i < batches; i++, done += LANES) {
            const piece_time at = time_in_piece(fader, times[i]);
            load_antennas(tx, n_tx, done, 1, LANES, x);
            for (size_t r = 0; r < n_rx; r++) {
                vc sum = noise[i * n_rx + r];
                UNROLL
                for (size_t t = 0; t < n_tx; t++) {
                    const vc gain = gain_at(fader->knots + (r * n_tx + t) * MIMOSM_KNOTS, &at);
                    gains[r * n_tx + t] = gain;
                    sum = vc_add_mul(sum, gain, x[t]);
                }
                vc_store(rx[r] + done, 1, LANES, sum);
            }
            if (csi)
                store_rows((float *)(csi + (done - begin) * n_tx * n_rx), 2 * n_tx * n_rx, LANES,
                           (vf *)gains);
        }
        if (batches < room)
            return done - begin;
    }
}

mimosm_complex *KERNEL(mimosm_propagate)(mimosm_kronecker_channel *channel,
                                         const mimosm_complex *const *tx, mimosm_complex *const *rx,
                                         mimosm_complex *csi, size_t begin, size_t end)
{
    mimosm_fader *fader = &channel->fader;
    const bool plain =
        fader->moves && fader->hold == 1 && !fader->slower && !fader->steering && !channel->lines;
    for (size_t done = begin; done < end; done += LANES) {
        if (plain) {
            const size_t did = fader->n_tx == 4
                                   ? run_piece(channel, 4, tx, rx, csi, done, end)
                                   : run_piece(channel, fader->n_tx, tx, rx, csi, done, end);
            csi = csi ? csi + did * fader->links : NULL;
            done += did;
            if (done == end)
                break;
        }
        const unsigned count = lanes_left(done, end);
        vu offsets;
        const uint64_t item = items_of_lanes(fader->hold, channel->clock, 1, count, &offsets);
        if (!same_item_again(item, offsets, &channel->shared))
            KERNEL(mimosm_fader_gains)(fader, item, offsets);
        const uint64_t new_lane = mimosm_uses_to_next_item(fader->hold, channel->clock);
        if (csi && new_lane < count)
            csi = KERNEL(mimosm_fader_report)(fader, new_lane, fader->hold ? fader->hold : LANES,
                                              count, csi);

        vc x[MIMOSM_MAX_ANTENNAS], y[MIMOSM_MAX_ANTENNAS];
        load_antennas(tx, fader->n_tx, done, 1, count, x);
        start_with_noise(channel->seed, channel->clock, channel->noise_var, fader->n_rx, y);
        if (channel->lines)
            add_paths(channel, x, count, y);
        else
            add_product(fader->gains, x, fader->n_tx, fader->n_rx, y);
        store_antennas(rx, fader->n_rx, done, 1, count, y);
        channel->clock += count;
    }
    return csi;
}
