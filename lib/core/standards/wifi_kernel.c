/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lanes run across delays, or across the tones of a symbol. */
#include "base/lanes_io.h"
#include "standards/wifi_receiver_private.h"

void KERNEL(mimosm_wifi_match)(const mimosm_complex *x, const mimosm_complex *taps, size_t count,
                               float *powers)
{
    for (size_t n = 0; n < count; n += LANES) {
        /* The samples stay interleaved, and are summed with each part of the taps. */
        vf by_re[2] = {0}, by_im[2] = {0};
        for (size_t j = 0; j < WIFI_FFT; j++) {
            for (size_t half = 0; half < 2; half++) {
                const vf some = vf_load(x + n + j + half * LANES / 2);
                by_re[half] += some * __real__ taps[j];
                by_im[half] += some * __imag__ taps[j];
            }
        }
        vf_store(powers + n,
                 vc_norm((vc){vf_even(by_re[0], by_re[1]) + vf_odd(by_im[0], by_im[1]),
                              vf_odd(by_re[0], by_re[1]) - vf_even(by_im[0], by_im[1])}));
    }
}

void KERNEL(mimosm_wifi_mix)(const mimosm_complex *matrices, size_t n_rx, mimosm_complex *spectra,
                             size_t step)
{
    for (size_t k = 0; k < WIFI_FFT; k += LANES) {
        for (size_t r = n_rx; r-- > 0;) {
            vc sum = vc_zero();
            for (size_t q = 0; q <= r; q++)
                sum = vc_add_mul(sum, vc_load(matrices + (r * n_rx + q) * WIFI_FFT + k, 1, LANES),
                                 vc_load(spectra + q * step + k, 1, LANES));
            vc_store(spectra + r * step + k, 1, LANES, sum);
        }
    }
}

void KERNEL(mimosm_wifi_take_tones)(const mimosm_wifi_receiver *rx, const wifi_layout *layout,
                                    size_t symbol, bool conjugate, mimosm_complex *out)
{
    const wifi_drift drift = rx->drifts[symbol];
    for (size_t i = 0; i < layout->tones; i += LANES) {
        const vf bins = vf_from_int((vi)vf_load(layout->columns + i) - WIFI_DC);
        const vc back = vc_phasor(-drift.phase - bins * (drift.late / WIFI_FFT));
        for (size_t r = 0; r < rx->n_rx; r++) {
            const mimosm_complex *spectrum = rx->spectra + r * WIFI_SPECTRA + symbol * WIFI_FFT;
            const vc y = vc_mul(vc_gather(spectrum, layout->columns + i),
                                vc_scale(back, vf_set(rx->corrections[r])));
            vc_store(out + r * WIFI_ROW + i, 1, LANES, conjugate ? vc_conj(y) : y);
        }
    }
}
