/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws the scattered part of one path. */
#pragma once

#include "base/multiply_lanes.h"
#include "base/random_lanes.h"
#include "channel/channel_stats_private.h"

/* rx_root·W·tx_rootᵀ for white W, with `share` of the path's power. `work` holds one matrix. */
static inline void draw_scatter(const mimosm_channel_stats *stats, uint64_t seed,
                                random_purpose purpose, vposition at, size_t path, double share,
                                vc *work, vc *h)
{
    const size_t n_tx = (size_t)stats->values.n_tx, n_rx = (size_t)stats->values.n_rx;
    const double power = share * stats->scatter.powers[path] / (1 + stats->values.k_factor);
    vc *now = !stats->rx_root == !stats->tx_root ? h : work;
    vc *next = now == h ? work : h;
    random_normals(seed, purpose, (uint32_t)(path * n_rx * n_tx), at, (float)power, n_rx * n_tx,
                   now);
    if (stats->rx_root) {
        transform(stats->rx_root, n_rx, n_tx, n_tx, 1, now, next);
        now = next;
    }
    if (stats->tx_root)
        transform(stats->tx_root, n_tx, 1, n_rx, n_tx, now, h);
    for (size_t link = 0; stats->link_gains && link < n_rx * n_tx; link++)
        h[link] = vc_scale(h[link], vf_set(stats->link_gains[link]));
}

/* Gives independent draws of all paths their correlation. Each path has `vectors` vectors. */
static inline void correlate_paths(const mimosm_channel_stats *stats, vf *draws, size_t vectors)
{
    const double kept = stats->values.path_corr, *powers = stats->scatter.powers;
    for (size_t path = 1; kept != 0 && path < stats->scatter.count; path++) {
        const float old =
            (float)fmax(fmin(kept * sqrt(powers[path] / powers[path - 1]), 1e30), -1e30);
        const float own = (float)sqrt(1 - kept * kept);
        for (size_t i = path * vectors; i < (path + 1) * vectors; i++)
            draws[i] = old * draws[i - vectors] + own * draws[i];
    }
}
