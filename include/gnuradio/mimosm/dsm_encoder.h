/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/dsm.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*! \brief bits → tx, by differential spatial modulation. See mimosm_dsm_config. */
class MIMOSM_API dsm_encoder : public frame_block
{
public:
    using sptr = std::shared_ptr<dsm_encoder>;

    static sptr make(int n_tx, const std::string& modulation = "bpsk", int block = 64);

    /*! Per codeword of n_tx slots. */
    int bits() const { return mimosm_dsm_encoder_bits(d_core.get()); }

private:
    dsm_encoder(const mimosm_dsm_config& config, core_ptr<mimosm_dsm_encoder> core);
    void run(const buffers& io, size_t frames) override;

    core_ptr<mimosm_dsm_encoder> d_core;
};

} // namespace gr::mimosm
