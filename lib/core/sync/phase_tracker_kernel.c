/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/lanes_io.h"
#include "sync/phase_tracker_private.h"

void KERNEL(mimosm_take_pilots)(const mimosm_phase_tracker *tracker,
                                const mimosm_complex *const *rx, size_t first, size_t from,
                                size_t to)
{
    for (size_t pilot = from; pilot < to; pilot += LANES) {
        const vc phasor =
            vc_phasor(vf_load(tracker->clock_slopes + pilot) * (float)-tracker->clock);
        for (size_t r = 0; r < tracker->n_rx; r++)
            vc_store(tracker->pilots_heard + r * tracker->padded + pilot, 1, LANES,
                     vc_mul(vc_gather(rx[r] + first, tracker->elements + pilot), phasor));
    }
}

void KERNEL(mimosm_derotate)(const mimosm_phase_tracker *tracker, const mimosm_complex *const *rx,
                             mimosm_complex *const *out, mimosm_complex *csi, size_t first)
{
    const size_t width = tracker->grid->n_subcarriers, n_tx = tracker->n_tx,
                 entries = width * tracker->n_rx * n_tx;
    for (size_t s = 0, at = first; s < tracker->grid->symbols; s++, at += width) {
        const mimosm_complex *phasors = tracker->phasors + s * n_tx, back = conjf(phasors[0]);
        const float slope =
            (float)(-tracker->clock * (tracker->format->times[s] - tracker->origin));
        for (size_t k = 0; width > 1 && k < width; k += LANES) {
            const unsigned count = lanes_left(k, width);
            const vc phasor = vc_mul(vc_phasor(vf_load(tracker->bins + k) * slope), vc_set(back));
            for (size_t r = 0; r < tracker->n_rx; r++)
                vc_store(out[r] + at + k, 1, count,
                         vc_mul(vc_load(rx[r] + at + k, 1, count), phasor));
        }
        for (size_t r = 0; width == 1 && r < tracker->n_rx; r++)
            out[r][at] = rx[r][at] * back;
        if (!csi)
            continue;
        memcpy(csi + s * entries, tracker->h, entries * sizeof *csi);
        for (size_t a = 1; a < tracker->oscillators; a++)
            for (size_t i = a; i < entries; i += n_tx)
                csi[s * entries + i] *= phasors[a] * back;
    }
}
