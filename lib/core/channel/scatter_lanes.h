/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws the scattered part of one path. */
#pragma once

#include "base/multiply_lanes.h"
#include "base/random_lanes.h"
#include "channel/channel_stats.h"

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
}
