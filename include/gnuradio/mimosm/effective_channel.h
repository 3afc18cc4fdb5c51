/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/linear_precoding.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*! \brief csi, precoder → H·W, the csi for a detector of the streams. */
class MIMOSM_API effective_channel : public frame_block
{
public:
    using sptr = std::shared_ptr<effective_channel>;

    static sptr make(int n_tx, int n_rx, int streams);

private:
    effective_channel(int n_tx, int n_rx, int streams, core_ptr<mimosm_effective_channel> core);
    void run(const buffers& io, size_t frames) override;

    core_ptr<mimosm_effective_channel> d_core;
};

} // namespace gr::mimosm
