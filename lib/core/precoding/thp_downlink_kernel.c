/* SPDX-License-Identifier: GPL-3.0-or-later */
/* With Hᴴ·Π = Q·B and t_k = ‖Q_k‖, layer k goes out on the beam Q_k/t_k, and its user receives
 * t_k·(x_k + Σ_{i<k} conj(B[i,k])·(t_i/t_k)·x_i). */
#include "precoding/thp_design_lanes.h"
#include "precoding/thp_downlink_private.h"
#include "precoding/thp_lanes.h"

/* Batches of up to `width` elements, which start `step` apart and stop at `end`. */
typedef struct {
    size_t step, end;
    unsigned width;
} sweep;

/* Over `symbols` symbols, for the subcarriers from k on. */
INLINE sweep sweep_of(const mimosm_downlink_layout *layout, size_t k, size_t symbols)
{
    if (layout->subcarriers == 1)
        return (sweep){LANES, symbols, LANES};
    return (sweep){layout->subcarriers, symbols * layout->subcarriers,
                   lanes_left(k, layout->subcarriers)};
}

INLINE unsigned lanes_at(sweep s, size_t element)
{
    const unsigned left = lanes_left(element, s.end);
    return left < s.width ? left : s.width;
}

/* Leaves the beams in Q and the filter in B. */
static void design_beams(const mimosm_thp_design *design, const mimosm_complex *csi, unsigned count)
{
    const size_t n = design->layers, n_tx = design->rows;
    vc *q = design->q, *b = design->b;
    load_adjoint(design, csi, count);
    KERNEL(mimosm_thp_factor)(design, NULL);
    vf inverses[MIMOSM_MAX_LAYERS];
    for (size_t k = 0; k < n; k++) {
        inverses[k] = vf_sqrt(((const vf *)design->inverse)[k]);
        for (size_t a = 0; a < n_tx; a++)
            q[a * n + k] = vc_scale(q[a * n + k], inverses[k]);
        for (size_t i = 0; i < k; i++)
            b[i * n + k] = limited(vc_scale(vc_conj(b[i * n + k]), inverses[k] / inverses[i]));
    }
}

static void send_pilots(const mimosm_thp_downlink *precoder, size_t k, mimosm_complex *const *tx,
                        size_t first)
{
    const mimosm_downlink_layout *layout = &precoder->layout;
    const mimosm_thp_design *design = &precoder->design;
    const sweep s = sweep_of(layout, k, layout->pilots);
    for (size_t user = 0; user < layout->users; user++, first += s.end) {
        for (size_t a = 0; a < design->rows; a++) {
            const vc beam = from_order(((const vf *)design->places)[user], layout->users,
                                       (const vc *)design->q + a * layout->users);
            for (size_t element = k; element < s.end; element += s.step)
                vc_store(tx[a] + first + element, 1, lanes_at(s, element), beam);
        }
    }
}

/* `bits` and `tx` are read from symbol `in` and element `out` on. */
static void send_data(const mimosm_thp_downlink *precoder, size_t k, const uint8_t *const *bits,
                      size_t in, mimosm_complex *const *tx, size_t out)
{
    const mimosm_downlink_layout *layout = &precoder->layout;
    const mimosm_thp_design *design = &precoder->design;
    const size_t n = layout->users, width = layout->qam.bits;
    const vc *q = design->q, *b = design->b;
    const sweep s = sweep_of(layout, k, layout->block);
    for (size_t element = k; element < s.end; element += s.step) {
        const unsigned count = lanes_at(s, element);
        vc symbols[MIMOSM_MAX_LAYERS], x[MIMOSM_MAX_LAYERS];
        for (size_t user = 0; user < n; user++)
            symbols[user] = load_symbols(&layout->qam, bits[user] + (in + element) * width, width,
                                         (s.end - element) * width, count);
        to_order(design->places, n, symbols, x);
        for (size_t layer = 1; layer < n; layer++) {
            for (size_t i = 0; i < layer; i++)
                x[layer] = vc_sub_mul(x[layer], b[i * n + layer], x[i]);
            x[layer] = wrap(&layout->qam, x[layer]);
        }
        for (size_t a = 0; a < design->rows; a++) {
            vc sum = vc_zero();
            for (size_t layer = 0; layer < n; layer++)
                sum = vc_add_mul(sum, q[a * n + layer], x[layer]);
            vc_store(tx[a] + out + element, 1, count, vc_scale(sum, vf_set(layout->gain)));
        }
    }
}

void KERNEL(mimosm_precode_downlink)(const mimosm_thp_downlink *precoder,
                                     const uint8_t *const *bits, const mimosm_complex *csi,
                                     mimosm_complex *const *tx, size_t frames)
{
    const mimosm_downlink_layout *layout = &precoder->layout;
    const size_t entries = layout->users * precoder->design.rows;
    for (size_t frame = 0, first = 0; frame < frames;
         frame++, first += layout->lead + layout->data) {
        for (size_t k = 0; k < layout->subcarriers; k += LANES) {
            design_beams(&precoder->design, csi + (frame * layout->subcarriers + k) * entries,
                         lanes_left(k, layout->subcarriers));
            send_pilots(precoder, k, tx, first);
            send_data(precoder, k, bits, frame * layout->data, tx, first + layout->lead);
        }
    }
}

/* The gain from the grid to the samples, for the subcarriers from k on. */
static vc find_gain(const mimosm_thp_user *receiver, const mimosm_complex *frame, size_t k)
{
    const mimosm_downlink_layout *layout = &receiver->layout;
    const sweep s = sweep_of(layout, k, layout->pilots);
    vc sum = vc_zero();
    for (size_t element = k; element < s.end; element += s.step)
        sum =
            vc_add(sum, vc_load(frame + receiver->user * s.end + element, 1, lanes_at(s, element)));
    return vc_scale(layout->subcarriers == 1 ? vc_set(vc_total(sum)) : sum,
                    vf_set(layout->gain / (float)layout->pilots));
}

/* After i sweeps the iterative equaliser has reached 1 − rⁱ of the zero-forcing value. */
static vf reached_share(const mimosm_thp_user *receiver, vf power)
{
    const vf ratio =
        receiver->noise_var / (receiver->noise_var + power * (float)receiver->layout.qam.energy);
    vf rest = vf_set(receiver->sweeps ? 1 : 0);
    for (int i = 0; i < receiver->sweeps; i++)
        rest = vf_keep(vf_less(vf_set(1e-9F), rest), rest * ratio);
    return 1 - rest;
}

void KERNEL(mimosm_receive_downlink)(const mimosm_thp_user *receiver, const mimosm_complex *rx,
                                     void *output, size_t frames)
{
    const mimosm_downlink_layout *layout = &receiver->layout;
    for (size_t frame = 0; frame < frames; frame++, rx += layout->lead + layout->data) {
        for (size_t k = 0; k < layout->subcarriers; k += LANES) {
            const vc gain = find_gain(receiver, rx, k);
            const vf power = vc_norm(gain);
            const vc inverse = vc_scale(vc_conj(gain), reached_share(receiver, power) / power);
            const sweep s = sweep_of(layout, k, layout->block);
            for (size_t element = k; element < s.end; element += s.step)
                decode_wrapped(&layout->qam, &receiver->out, rx + layout->lead + element, inverse,
                               power, output, frame * layout->data + element, lanes_at(s, element));
        }
    }
}
