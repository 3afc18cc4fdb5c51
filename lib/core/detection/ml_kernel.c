/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Exact ML, and the combiner. Both form G = HᴴH and z = Hᴴy, after which nothing depends on the
 * receive antennas. */
#include "base/csi_lanes.h"
#include "detection/combiner_lanes.h"
#include "detection/prior_lanes.h"
#include "detection/two_streams_lanes.h"

static void search_with_priors(const mimosm_detector *detector, const vmask *valid,
                               const mimosm_detector_output *output, size_t done, unsigned count)
{
    const size_t bits = detector->bits;
    vf *margins = detector->margins, *priors = margins + bits;
    if (detector->priors)
        load_label_priors(detector->priors + done * bits, bits, count, detector->noise_var / 2,
                          priors);
    else
        memset(priors, 0, bits * sizeof *priors);
    KERNEL(mimosm_search_with_priors)(&detector->search, detector->statistics, priors, margins);
    for (size_t bit = 0; detector->out.soft && bit < bits; bit++)
        margins[bit] -= priors[bit];
    store_margins(detector, margins, bits, *valid, output, done, count);
}

INLINE void detect(const mimosm_detector *detector, size_t n_tx, size_t n_rx, size_t slots,
                   const mimosm_complex *const *rx, const mimosm_complex *csi,
                   const mimosm_detector_output *output, size_t codewords)
{
    uint64_t shared[MIMOSM_MAX_SLOTS];
    vf traces[MIMOSM_MAX_SLOTS];
    for (size_t slot = 0; slot < slots; slot++) {
        shared[slot] = MIMOSM_NO_ITEM;
        traces[slot] = vf_set(0);
    }

    for (size_t done = 0; done < codewords; done += LANES) {
        const unsigned count = lanes_left(done, codewords);
        vf energy = vf_set(0), power = vf_set(0);
        for (size_t slot = 0; slot < slots; slot++) {
            const size_t use = done * slots + slot;
            vc *h = (vc *)detector->channels + slot * n_tx * n_rx;
            vc *z = (vc *)detector->statistics + slot * mimosm_statistic_size(n_tx);
            if (load_csi(&detector->csi, csi, use, (unsigned)slots, count, n_tx * n_rx,
                         &shared[slot], h))
                traces[slot] = fill_gram(&detector->search, h, n_tx, n_rx, z + n_tx);
            power += traces[slot];

            vc y[MIMOSM_MAX_ANTENNAS];
            load_antennas(rx, n_rx, use, slots, count, y);
            UNROLL
            for (size_t r = 0; r < n_rx; r++)
                energy = vc_add_norm(energy, y[r]);
            for (size_t a = 0; a < n_tx; a++)
                z[a] = inner_product(h + a, n_tx, y, 1, n_rx);
        }
        const vmask valid = is_signal(&detector->out, energy) & vf_finite(power);
        if (slots > 1 && detector->config.method == MIMOSM_DETECT_COMBINE)
            combine_and_store(detector, valid, output, done, count);
        else if (detector->takes_priors)
            search_with_priors(detector, &valid, output, done, count);
        else
            search_and_store(detector, valid, output, done, count);
    }
}

INLINE void weigh_two_16qam(const mimosm_detector *detector, size_t n_rx,
                            const mimosm_complex *const *rx, const mimosm_complex *csi,
                            float *soft_bits, size_t codewords)
{
    const float unit = detector->streams[0]->unit;
    for (size_t done = 0; done < codewords; done += LANES) {
        const unsigned count = lanes_left(done, codewords);
        vc h[2 * MIMOSM_MAX_ANTENNAS], y[MIMOSM_MAX_ANTENNAS], z[2];
        vf g[2], margins[8];
        load_new_csi(&detector->csi, csi, done, count, 2 * n_rx, h);
        load_antennas(rx, n_rx, done, 1, count, y);
        const vc coupling = vc_scale(inner_product(h + 1, 2, h, 2, n_rx), vf_set(unit * unit));
        UNROLL
        for (size_t a = 0; a < 2; a++) {
            g[a] = inner_product(h + a, 2, h + a, 2, n_rx).re * (unit * unit);
            z[a] = vc_scale(inner_product(h + a, 2, y, 1, n_rx), vf_set(unit));
        }
        const vmask valid =
            is_signal(&detector->out, inner_product(y, 1, y, 1, n_rx).re) & vf_finite(g[0] + g[1]);
        weigh_16qam(g[0], z[0], g[1], z[1], coupling, margins + 7);
        weigh_16qam(g[1], z[1], g[0], z[0], vc_conj(coupling), margins + 6);
        store_soft_bits(&detector->out, margins, 8, valid, soft_bits + 8 * done, count);
    }
}

void KERNEL(mimosm_detect_ml)(mimosm_detector *detector, const mimosm_complex *const *rx,
                              const mimosm_complex *csi, const mimosm_detector_output *output,
                              size_t codewords)
{
    const size_t n_tx = detector->n_tx, n_rx = detector->n_rx, slots = detector->slots;
    /* In the commonest shapes, constant sizes let the same code unroll. */
    if (detector->two_16qam && n_rx == 2)
        weigh_two_16qam(detector, 2, rx, csi, output->soft_bits, codewords);
    else if (detector->two_16qam)
        weigh_two_16qam(detector, n_rx, rx, csi, output->soft_bits, codewords);
    else if (n_tx == 2 && n_rx == 2 && slots == 1)
        detect(detector, 2, 2, 1, rx, csi, output, codewords);
    else if (n_tx == 4 && n_rx == 4 && slots == 1)
        detect(detector, 4, 4, 1, rx, csi, output, codewords);
    else
        detect(detector, n_tx, n_rx, slots, rx, csi, output, codewords);
}
