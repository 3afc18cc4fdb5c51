/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/dsm.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*! \brief rx → bits: the exact ML detector for dsm_encoder, which needs no channel. */
class MIMOSM_API dsm_detector : public frame_block
{
public:
    using sptr = std::shared_ptr<dsm_detector>;

    static sptr make(int n_tx, int n_rx, const std::string& modulation = "bpsk", int block = 64);

    int bits() const { return mimosm_dsm_detector_bits(d_core.get()); }

private:
    dsm_detector(const mimosm_dsm_config& config, int n_rx, core_ptr<mimosm_dsm_detector> core);
    void run(const buffers& io, size_t frames) override;

    core_ptr<mimosm_dsm_detector> d_core;
};

} // namespace gr::mimosm
