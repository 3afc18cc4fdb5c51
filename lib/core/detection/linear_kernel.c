/* SPDX-License-Identifier: GPL-3.0-or-later */
/* ZF and MMSE detection.
 *
 * With w = 1/[(HᴴH + diag(loading))⁻¹]aa, antenna a's estimate x has the gain g/w, where
 * g = w − loading. So z = w·x and g are the statistic of a scalar channel: the unit-gain symbol
 * is z/g, with variance noise_var/g, and bits follow as in ML with a diagonal G. */
#include "base/csi_lanes.h"
#include "detection/demap_lanes.h"
#include "detection/detector_lanes.h"
#include "detection/qr_lanes.h"
#include "detection/two_streams_lanes.h"

/* Sizes that the compiler may know. qam_bits is per axis, and 0 unless all send one square QAM. */
typedef struct {
    size_t n_tx, n_rx, slots, qam_bits;
} shape;

/* Where one slot's channel and what follows from it are kept. */
typedef struct {
    qr_factors qr;
    vf *weights; /* w */
    vf *gains;   /* g, 0 for a dead stream */
} equaliser;

INLINE equaliser equaliser_in(const mimosm_detector *detector, shape s, size_t place)
{
    vc *channel = (vc *)detector->channels + place * s.n_tx * s.n_rx;
    vc *factors = (vc *)detector->factors + place * mimosm_factors_size(s.n_tx);
    vc *rows = factors + s.n_tx * s.n_tx;
    return (equaliser){{s.n_tx, s.n_rx, detector->loading, channel, factors, (vf *)rows, NULL},
                       (vf *)(rows + s.n_tx),
                       (vf *)(rows + 2 * s.n_tx)};
}

INLINE void design(const equaliser *e)
{
    const vmask regular = qr_factor(&e->qr);
    UNROLL
    for (size_t a = 0; a < e->qr.n_tx; a++) {
        const vf w = 1 / qr_inverse_diagonal(&e->qr, a), g = w - e->qr.loading[a];
        e->weights[a] = w;
        /* A gain below −60 dB is lost in the subtraction's rounding. */
        e->gains[a] = vf_keep(regular & vf_less(w * 1e-6F, g), g);
    }
}

/* Fills z, and returns the samples' energy. */
INLINE vf equalise(const equaliser *e, vc *y, vc *z)
{
    vf energy = vf_set(0);
    UNROLL
    for (size_t r = 0; r < e->qr.n_rx; r++)
        energy = vc_add_norm(energy, y[r]);
    qr_solve(&e->qr, y, z);
    UNROLL
    for (size_t a = 0; a < e->qr.n_tx; a++)
        z[a] = vc_select(vf_less(vf_set(0), e->gains[a]), vc_scale(z[a], e->weights[a]), vc_zero());
    return energy;
}

INLINE void demap_streams(const mimosm_detector *detector, shape s, size_t bits, const vf *gains,
                          const vc *z, vf *margins)
{
    vf *lowest = margins + bits - 1;
    UNROLL
    for (size_t a = 0; a < s.n_tx; a++) {
        if (s.qam_bits) /* label bits go round the antennas */
            demap_square(detector->streams[a], s.qam_bits, gains[a], z[a], lowest - a, s.n_tx);
        else
            demap_listed(detector->streams[a], gains[a], z[a], lowest);
    }
}

static void store_symbols(const mimosm_detector *detector, vmask valid,
                          const mimosm_detector_output *output, size_t done, unsigned count)
{
    const size_t n_tx = detector->n_tx, slots = detector->slots;
    for (size_t slot = 0; slot < slots; slot++) {
        const vc *z = (const vc *)detector->statistics + slot * mimosm_statistic_size(n_tx);
        for (size_t a = 0; a < n_tx; a++)
            store_symbol(detector, valid, z[n_tx + a * n_tx + a].re, z[a], output, a,
                         done * slots + slot, slots, count);
    }
}

/* Spatial multiplexing to bits or soft bits. */
INLINE void detect_streams(const mimosm_detector *detector, shape s,
                           const mimosm_complex *const *rx, const mimosm_complex *csi,
                           const mimosm_detector_output *output, size_t codewords)
{
    const equaliser e = equaliser_in(detector, s, 0);
    uint64_t shared = MIMOSM_NO_ITEM;
    for (size_t done = 0; done < codewords; done += LANES) {
        const unsigned count = lanes_left(done, codewords);
        if (load_csi(&detector->csi, csi, done, 1, count, s.n_tx * s.n_rx, &shared, e.qr.q))
            design(&e);
        vc y[MIMOSM_MAX_ANTENNAS], z[MIMOSM_MAX_ANTENNAS];
        load_antennas(rx, s.n_rx, done, 1, count, y);
        const vmask valid = is_signal(&detector->out, equalise(&e, y, z));
        demap_streams(detector, s, detector->bits, e.gains, z, detector->margins);
        store_margins(detector, detector->margins, detector->bits, valid, output, done, count);
    }
}

/* A batch of 2×2 vectors, equalised. */
typedef struct {
    vc z[2];
    vf g[2];
    vmask valid;
} stream_pair;

INLINE stream_pair equalise_pair(const mimosm_detector *detector, const mimosm_complex *const *rx,
                                 const mimosm_complex *csi, size_t done, unsigned count)
{
    stream_pair p;
    vc h[4], y[2];
    load_new_csi(&detector->csi, csi, done, count, 4, h);
    load_antennas(rx, 2, done, 1, count, y);
    const vmask regular = equalise_2x2(h, y, detector->loading, p.g, p.z);
    /* Margins are finite wherever these are. */
    p.valid = regular & is_signal(&detector->out, vc_add_norm(vc_norm(y[0]), y[1])) &
              vf_finite((p.g[0] + p.g[1]) + (p.z[0].re + p.z[0].im) + (p.z[1].re + p.z[1].im));
    return p;
}

INLINE void demap_pair(const mimosm_bit_output *out, const mimosm_slicer *set, size_t qam_bits,
                       const stream_pair *p, const mimosm_detector_output *output, size_t done,
                       unsigned count)
{
    const size_t bits = 4 * qam_bits;
    vf margins[12];
    UNROLL
    for (size_t a = 0; a < 2; a++)
        demap_square(set, qam_bits, p->g[a], p->z[a], margins + bits - 1 - a, 2);
    if (out->soft)
        store_finite_soft_bits(out, margins, bits, p->valid, output->soft_bits + done * bits,
                               count);
    else
        store_signs(out, margins, bits, output->bits + done * bits, count);
}

/* At 2×2 the loops would cost as much as the arithmetic. From samples to bits is one long chain of
 * dependent steps, so it runs as two short loops, whose turns the processor can overlap. */
INLINE void detect_2x2(const mimosm_detector *detector, size_t qam_bits,
                       const mimosm_complex *const *rx, const mimosm_complex *csi,
                       const mimosm_detector_output *output, size_t codewords)
{
    enum { RUN = 16 };
    const mimosm_detector own = *detector; /* which the stores cannot change */
    const mimosm_slicer set = *own.streams[0];
    const mimosm_complex *const antennas[2] = {rx[0], rx[1]};
    for (size_t first = 0; first < codewords; first += (size_t)RUN * LANES) {
        stream_pair pairs[RUN];
        size_t batches = 0;
        for (size_t done = first; done < codewords && batches < RUN; done += LANES)
            pairs[batches++] =
                equalise_pair(&own, antennas, csi, done, lanes_left(done, codewords));
        for (size_t i = 0, done = first; i < batches; i++, done += LANES)
            demap_pair(&own.out, &set, qam_bits, &pairs[i], output, done,
                       lanes_left(done, codewords));
    }
}

/* Any codebook, to symbols or through the search. */
static void detect_codewords(const mimosm_detector *detector, shape s,
                             const mimosm_complex *const *rx, const mimosm_complex *csi,
                             const mimosm_detector_output *output, size_t codewords)
{
    uint64_t shared[MIMOSM_MAX_SLOTS];
    for (size_t slot = 0; slot < s.slots; slot++)
        shared[slot] = MIMOSM_NO_ITEM;
    for (size_t done = 0; done < codewords; done += LANES) {
        const unsigned count = lanes_left(done, codewords);
        vf energy = vf_set(0), least_gain = vf_set(INFINITY);
        for (size_t slot = 0; slot < s.slots; slot++) {
            const size_t use = done * s.slots + slot, links = s.n_tx * s.n_rx;
            const equaliser e = equaliser_in(detector, s, slot);
            vc y[MIMOSM_MAX_ANTENNAS];
            vc *z = (vc *)detector->statistics + slot * mimosm_statistic_size(s.n_tx);
            if (load_csi(&detector->csi, csi, use, (unsigned)s.slots, count, links, &shared[slot],
                         e.qr.q))
                design(&e);
            load_antennas(rx, s.n_rx, use, s.slots, count, y);
            energy += equalise(&e, y, z);
            vf total_gain = vf_set(0);
            for (size_t a = 0; a < s.n_tx; a++) {
                z[s.n_tx + a * s.n_tx + a].re = e.gains[a];
                total_gain += e.gains[a];
            }
            least_gain = vf_min(least_gain, total_gain);
        }
        const vmask valid = is_signal(&detector->out, energy) & vf_less(vf_set(0), least_gain);
        if (detector->config.output == MIMOSM_OUTPUT_SYMBOLS)
            store_symbols(detector, valid, output, done, count);
        else
            search_and_store(detector, valid, output, done, count);
    }
}

void KERNEL(mimosm_detect_linear)(mimosm_detector *detector, const mimosm_complex *const *rx,
                                  const mimosm_complex *csi, const mimosm_detector_output *output,
                                  size_t codewords)
{
    const shape s = {detector->n_tx, detector->n_rx, detector->slots,
                     detector->square_qam ? detector->streams[0]->bits / 2 : 0};
    const bool small = s.n_tx == 2 && s.n_rx == 2;
    if (!detector->streams[0])
        detect_codewords(detector, s, rx, csi, output, codewords);
    else if (small && s.qam_bits == 1)
        detect_2x2(detector, 1, rx, csi, output, codewords);
    else if (small && s.qam_bits == 2)
        detect_2x2(detector, 2, rx, csi, output, codewords);
    else if (small && s.qam_bits == 3)
        detect_2x2(detector, 3, rx, csi, output, codewords);
    else
        detect_streams(detector, s, rx, csi, output, codewords);
}
