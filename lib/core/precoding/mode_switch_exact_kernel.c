/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Multiplexing wins if its least distance, min ‖H·E·gap‖², reaches Alamouti's, 0.4·‖H·E‖². Both
 * ends must decide alike, so this is compiled without fused multiply-adds. */
#include "base/csi_lanes.h"
#include "precoding/mode_switch_private.h"

/* (HE)ᴴHE */
typedef struct {
    vf first, second;
    vc overlap;
} gram;

static gram gram_of(const vc *h, size_t n_rx, const mimosm_complex *precoder)
{
    gram g = {vf_set(0), vf_set(0), vc_zero()};
    for (const vc *row = h; row < h + 2 * n_rx; row += 2) {
        const vc a = vc_add_mul(vc_mul(row[0], vc_set(precoder[0])), row[1], vc_set(precoder[2]));
        const vc b = vc_add_mul(vc_mul(row[0], vc_set(precoder[1])), row[1], vc_set(precoder[3]));
        g = (gram){vc_add_norm(g.first, a), vc_add_norm(g.second, b),
                   vc_add_conj_mul(g.overlap, a, b)};
    }
    return g;
}

static vf least_distance(const mimosm_mode_switch *link, gram g)
{
    if (link->config.cheap) {
        const vf gap = g.first - g.second;
        return g.first + g.second - vf_sqrt(gap * gap + 4 * vc_norm(g.overlap));
    }
    vf least = vf_set(INFINITY);
    for (size_t i = 0; i < MIMOSM_SWITCH_GAPS; i++) {
        const vc a = vc_set(link->gaps[i][0]), b = vc_set(link->gaps[i][1]);
        least = vf_min(least, g.first * vc_norm(a) + g.second * vc_norm(b) +
                                  2 * vc_mul(vc_mul(vc_conj(a), b), g.overlap).re);
    }
    return least;
}

void KERNEL(mimosm_decide_modes)(mimosm_mode_switch *link, const mimosm_complex *known,
                                 size_t first, size_t count)
{
    vc *h = link->lanes;
    for (size_t done = 0; done < count; done += LANES) {
        uint64_t shared = MIMOSM_NO_ITEM;
        load_csi(&link->known, known, 2 * (first + done), 2, lanes_left(done, count),
                 2 * link->n_rx, &shared, h);
        const vf peak = peak_of(h, 2 * link->n_rx);
        for (size_t i = 0; i < 2 * link->n_rx; i++)
            h[i] = vc_scale(h[i], 1 / vf_max(peak, vf_set(1e-30F)));
        const gram coded = gram_of(h, link->n_rx, link->precoders[0]);
        const vmask multiplexes =
            vf_less(0.4F * (coded.first + coded.second),
                    least_distance(link, gram_of(h, link->n_rx, link->precoders[1])));
        vf_store(link->modes + done,
                 vf_select(vf_less(peak, vf_set(0)), vf_set(-1), vf_keep(multiplexes, vf_set(1))));
    }
}
