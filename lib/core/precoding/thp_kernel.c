/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/csi_lanes.h"
#include "precoding/thp_design_lanes.h"
#include "precoding/thp_lanes.h"
#include "precoding/thp_private.h"

/* x − Σ_{i>k} B[k,i]·later[i] */
INLINE vc without_later(const vc *b, size_t n, size_t k, vc x, const vc *later)
{
    for (size_t i = k + 1; i < n; i++)
        x = vc_sub_mul(x, b[k * n + i], later[i]);
    return x;
}

INLINE void encode(const mimosm_thp_end *end, size_t n, size_t rows, const uint8_t *bits,
                   const mimosm_complex *csi, mimosm_complex *const *tx, size_t vectors)
{
    const mimosm_thp_design *design = &end->design;
    const size_t stride = n * end->qam.bits;
    const vf *places = design->places;
    uint64_t shared = MIMOSM_NO_ITEM;
    for (size_t done = 0; done < vectors; done += LANES) {
        const unsigned count = lanes_left(done, vectors);
        if (load_csi(&end->csi, csi, done, 1, count, n * rows, &shared, design->channel))
            KERNEL(mimosm_thp_factor)(design, NULL);
        vc symbols[MIMOSM_MAX_LAYERS], x[MIMOSM_MAX_LAYERS];
        for (size_t a = 0, first = done * stride; a < n; a++, first += end->qam.bits)
            symbols[a] =
                load_symbols(&end->qam, bits + first, stride, vectors * stride - first, count);
        to_order(places, n, symbols, x);
        for (size_t k = n - 1; k-- > 0;)
            x[k] = wrap(&end->qam, without_later(design->b, n, k, x[k], x));
        for (size_t a = 0; a < n; a++)
            vc_store(tx[a] + done, 1, count,
                     vc_scale(from_order(places[a], n, x), vf_set(end->gain)));
    }
}

void KERNEL(mimosm_thp_encode)(const mimosm_thp_end *end, const uint8_t *bits,
                               const mimosm_complex *csi, mimosm_complex *const *tx, size_t vectors)
{
    if (end->design.layers == 4 && end->design.rows == 4)
        encode(end, 4, 4, bits, csi, tx, vectors);
    else
        encode(end, end->design.layers, end->design.rows, bits, csi, tx, vectors);
}

/* M = B·U, with the transmitter's B and our U. It is I if the two ends have the same H. */
static void fill_mixing(const mimosm_thp_receiver *receiver, const vc *b)
{
    const size_t n = receiver->end.design.layers;
    const vc *u = receiver->end.design.u;
    vc *mixing = receiver->mixing;
    for (size_t k = 0; k < n; k++) {
        for (size_t j = k + 1; j < n; j++) {
            vc sum = vc_add(b[k * n + j], u[k * n + j]);
            for (size_t i = k + 1; i < j; i++)
                sum = vc_add_mul(sum, b[k * n + i], u[i * n + j]);
            mixing[k * n + j] = sum;
        }
    }
}

/* Each layer's value z on the grid, and beside it in `weights` noise_var over its variance. Returns
 * the samples' energy. */
static vf separate_layers(const mimosm_thp_receiver *receiver, vc *y, vc *z, vc *weights)
{
    const mimosm_thp_design *design = &receiver->end.design;
    const qr_factors qr = factors_of(design);
    const size_t n = design->layers;
    const vf scale = *(const vf *)design->scale, to_grid = scale / receiver->end.gain;
    const vc *mixing = receiver->mixing;
    vf energy = vf_set(0);
    for (size_t r = 0; r < design->rows; r++) {
        energy = vc_add_norm(energy, y[r]);
        y[r] = vc_scale(y[r], to_grid);
    }
    vc bottom[MIMOSM_MAX_LAYERS];
    for (size_t k = 0; k < n; k++)
        z[k] = qr_project(&qr, k, y, bottom, 1);
    for (size_t k = 0; k < n; k++) {
        vf variance = qr.inverse[k];
        for (size_t j = k + 1; mixing && j < n; j++) {
            z[k] = vc_add_mul(z[k], mixing[k * n + j], z[j]);
            variance += qr.inverse[j] * vc_norm(mixing[k * n + j]);
        }
        weights[k] =
            (vc){vf_keep(is_alive(design, k), 1 / (variance * to_grid * to_grid)), vf_set(0)};
    }
    return energy;
}

INLINE vf nearest_level(vf x, float limit)
{
    return 2 * vf_round(vf_clamp(x, 1 - limit, limit - 1) * 0.5F - 0.5F) + 1;
}

static void cancel_decisions(const mimosm_thp_end *end, vc *z)
{
    const size_t n = end->design.layers;
    vc decided[MIMOSM_MAX_LAYERS];
    for (size_t k = n; k-- > 0;) {
        z[k] = without_later(end->design.b, n, k, z[k], decided);
        decided[k] = (vc){nearest_level(z[k].re, end->qam.limits[0]),
                          nearest_level(z[k].im, end->qam.limits[1])};
    }
}

static void demap_layers(const mimosm_thp_receiver *receiver, const vc *z, const vc *weights)
{
    const mimosm_thp_qam *qam = &receiver->end.qam;
    const size_t n = receiver->end.design.layers,
                 wrapped = receiver->cancels ? 0 : n - !receiver->wrap_all;
    const vf *places = receiver->end.design.places;
    vf *margins = receiver->margins;
    for (size_t a = 0; a < n; a++) {
        /* V-BLAST has the mapper's labels, whose bits go round the antennas. */
        vf *lowest =
            receiver->cancels ? margins + n * qam->bits - 1 - a : margins + (a + 1) * qam->bits - 1;
        demap_wrapped(qam, from_order(places[a], n, z),
                      receiver->out.soft ? from_order(places[a], n, weights).re : vf_set(1),
                      vf_less(places[a], vf_set((float)wrapped)), lowest,
                      receiver->cancels ? n : 1);
    }
}

void KERNEL(mimosm_thp_decode)(const mimosm_thp_receiver *receiver, const mimosm_complex *const *rx,
                               const mimosm_complex *csi, const mimosm_complex *known, void *output,
                               size_t vectors)
{
    const mimosm_thp_design *own = &receiver->end.design;
    const mimosm_thp_design *theirs = receiver->follows ? &receiver->known_design : own;
    const size_t entries = own->layers * own->rows;
    uint64_t shared[2] = {MIMOSM_NO_ITEM, MIMOSM_NO_ITEM};
    for (size_t done = 0; done < vectors; done += LANES) {
        const unsigned count = lanes_left(done, vectors);
        bool changed =
            load_csi(&receiver->end.csi, csi, done, 1, count, entries, &shared[0], own->channel);
        if (receiver->follows && load_csi(&receiver->known, known, done, 1, count, entries,
                                          &shared[1], theirs->channel)) {
            KERNEL(mimosm_thp_factor)(theirs, NULL);
            changed = true;
        }
        if (changed)
            KERNEL(mimosm_thp_factor)(own, receiver->follows ? theirs->places : NULL);
        if (changed && receiver->mixing)
            fill_mixing(receiver, theirs->b);

        vc y[MIMOSM_MAX_ANTENNAS], z[MIMOSM_MAX_LAYERS], weights[MIMOSM_MAX_LAYERS];
        load_antennas(rx, own->rows, done, 1, count, y);
        const vf energy = separate_layers(receiver, y, z, weights);
        if (receiver->cancels)
            cancel_decisions(&receiver->end, z);
        demap_layers(receiver, z, weights);
        const vmask usable =
            vf_less(vf_set(0), vf_min(*(const vf *)own->scale, *(const vf *)theirs->scale));
        store_decided(&receiver->out, receiver->margins, usable & is_signal(&receiver->out, energy),
                      output, done, count);
    }
}
