/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Each symbol depends on the last, so the encoder's lanes run across the taps. */
#include "precoding/thp_isi_private.h"
#include "precoding/thp_lanes.h"

#define LANE_NEXT(i) ((i) + 1)

void KERNEL(mimosm_encode_isi)(mimosm_thp_isi *link, const uint8_t *bits, mimosm_complex *tx,
                               size_t symbols)
{
    const vc *filter = link->filter;
    vc *pending = link->pending;
    for (size_t m = 0; m < symbols; m++, bits += link->qam.bits) {
        const mimosm_complex symbol = link->qam.points[mimosm_pack_label(bits, link->qam.bits)];
        const vc x =
            wrap(&link->qam, vc_set(symbol - __builtin_complex(pending->re[0], pending->im[0])));
        for (size_t v = 0; v < link->vectors; v++)
            pending[v] = vc_add_mul((vc){SHUFFLE(pending[v].re, pending[v + 1].re, LANE_NEXT),
                                         SHUFFLE(pending[v].im, pending[v + 1].im, LANE_NEXT)},
                                    filter[v], x);
        tx[m] = __builtin_complex(x.re[0], x.im[0]) * link->gain;
    }
}

void KERNEL(mimosm_decode_isi)(const mimosm_thp_isi *link, const mimosm_complex *rx, void *output,
                               size_t symbols)
{
    const vc gain = vc_set(link->arrival);
    const vf power = vc_norm(gain);
    for (size_t done = 0; done < symbols; done += LANES)
        decode_wrapped(&link->qam, &link->out, rx + done, vc_scale(vc_conj(gain), 1 / power), power,
                       output, done, lanes_left(done, symbols));
}
