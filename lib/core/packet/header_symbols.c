/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <gnuradio/mimosm/core/header_symbols.h>

#include <complex.h>
#include <math.h>
#include <string.h>

/* The order of antennas shifts by one every 48 uses, so that no subcarrier keeps one. */
/* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a burst has an antenna */
static size_t antenna_of(size_t use, size_t n_tx) { return (use + use / 48) % n_tx; }

void mimosm_header_map(const uint8_t *bits, size_t n_tx, size_t uses, mimosm_complex *const *tx,
                       size_t first)
{
    for (size_t a = 0; a < n_tx; a++)
        memset(tx[a] + first, 0, uses * sizeof **tx);
    for (size_t use = 0; use < uses; use++)
        tx[antenna_of(use, n_tx)][first + use] =
            (mimosm_complex)(M_SQRT1_2 * (2 * bits[2 * use] - 1 + (2 * bits[2 * use + 1] - 1) * I));
}

void mimosm_header_demap(const mimosm_complex *const *rx, const mimosm_complex *csi, size_t n_tx,
                         size_t n_rx, size_t first, size_t uses, float *soft, float *gains)
{
    for (size_t use = 0; use < uses; use++) {
        const mimosm_complex *h = csi + (first + use) * n_rx * n_tx + antenna_of(use, n_tx);
        mimosm_complex sum = 0;
        gains[use] = 0;
        for (size_t r = 0; r < n_rx; r++, h += n_tx) {
            sum += conjf(*h) * rx[r][first + use];
            gains[use] += crealf(*h) * crealf(*h) + cimagf(*h) * cimagf(*h);
        }
        soft[2 * use] = (float)(2 * M_SQRT2) * crealf(sum);
        soft[2 * use + 1] = (float)(2 * M_SQRT2) * cimagf(sum);
    }
}

float mimosm_header_evm(const float *soft, const float *gains, const uint8_t *bits, size_t uses)
{
    double errors = 0, total = 0;
    for (size_t i = 0; i < 2 * uses; i++) {
        const double gain = gains[i / 2], error = soft[i] / 2 - gain * (2 * bits[i] - 1);
        if (gain > 0 && isfinite(error)) {
            errors += error * error / gain;
            total += gain;
        }
    }
    return (float)(10 * log10(fmax(errors / total, 1e-10)));
}
