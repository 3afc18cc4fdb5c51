/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/lanes_io.h"
#include "precoding/effective_channel_private.h"

void KERNEL(mimosm_multiply_channels)(const mimosm_effective_channel *product,
                                      const mimosm_complex *csi, const mimosm_complex *precoders,
                                      mimosm_complex *effective, size_t count)
{
    const size_t n_tx = product->n_tx, streams = product->streams;
    const size_t links = product->n_rx * n_tx, weights = n_tx * streams,
                 entries = product->n_rx * streams;
    vc *h = product->channel, *w = product->precoder, *result = product->result;
    for (size_t done = 0; done < count; done += LANES) {
        const unsigned lanes = lanes_left(done, count);
        load_rows((const float *)(csi + done * links), 2 * links, 2 * links, lanes, (vf *)h);
        load_rows((const float *)(precoders + done * weights), 2 * weights, 2 * weights, lanes,
                  (vf *)w);
        for (size_t r = 0; r < product->n_rx; r++) {
            for (size_t s = 0; s < streams; s++) {
                vc sum = vc_zero();
                for (size_t a = 0; a < n_tx; a++)
                    sum = vc_add_mul(sum, h[r * n_tx + a], w[a * streams + s]);
                result[r * streams + s] = sum;
            }
        }
        store_rows((float *)(effective + done * entries), 2 * entries, lanes, (const vf *)result);
    }
}
