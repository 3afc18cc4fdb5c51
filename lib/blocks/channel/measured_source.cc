/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/measured_source.h>

#include <algorithm>

namespace gr::mimosm {

measured_source::sptr measured_source::make(std::vector<gr_complex> matrices, int n_rx, int n_tx)
{
    require_range("n_rx", n_rx, 1, MIMOSM_MAX_ANTENNAS);
    require_range("n_tx", n_tx, 1, MIMOSM_MAX_ANTENNAS);
    if (matrices.empty() || matrices.size() % (static_cast<size_t>(n_rx) * n_tx))
        throw std::invalid_argument("matrices must hold one or more of n_rx x n_tx entries");
    return sptr(new measured_source(std::move(matrices), n_rx, n_tx));
}

measured_source::measured_source(std::vector<gr_complex> matrices, size_t n_rx, size_t n_tx)
    : frame_block("measured_source", { {}, { port_group::csi(n_rx, n_tx, 1) } }),
      d_matrices(std::move(matrices))
{
}

void measured_source::run(const buffers& io, size_t frames)
{
    const size_t entries = n_rx() * n_tx();
    for (size_t done = 0; done < frames;) {
        const size_t first = (clock() + done) % size(),
                     count = std::min(frames - done, size() - first);
        std::copy_n(d_matrices.data() + first * entries, count * entries,
                    *io.out<gr_complex>() + done * entries);
        done += count;
    }
}

} // namespace gr::mimosm
