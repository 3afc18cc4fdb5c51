/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/block_interleaver.h>

namespace gr::mimosm {

/*! \brief rx, csi unless n_tx is 0, and perhaps its variances → the same, in the original order. */
class MIMOSM_API deinterleaver : public block_interleaver
{
public:
    using sptr = std::shared_ptr<deinterleaver>;

    static sptr make(int n_tx, int n_rx, int length, int depth = 64, bool variances = false);

private:
    using block_interleaver::block_interleaver;
};

} // namespace gr::mimosm
