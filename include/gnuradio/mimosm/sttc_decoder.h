/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/sttc.h>
#include <gnuradio/mimosm/frame_block.h>
#include <gnuradio/mimosm/trellis_code.h>

namespace gr::mimosm {

/*! \brief rx, csi, and if weighted its error variances → bits. See mimosm_sttc_decoder_config. */
class MIMOSM_API sttc_decoder : public frame_block
{
public:
    using sptr = std::shared_ptr<sttc_decoder>;

    static sptr make(const trellis_code::sptr& code, int n_rx, int packet = 100, int64_t hold = 1,
                     bool weighted = false, double noise_var = 1);

    void set_noise_var(double noise_var);

private:
    sttc_decoder(const trellis_code::sptr& code, const mimosm_sttc_decoder_config& config,
                 core_ptr<mimosm_sttc_decoder> core);
    void run(const buffers& io, size_t frames) override;
    void skip(const buffers& io, size_t uses) override;
    void restart() override { mimosm_sttc_decoder_reset(d_core.get()); }

    trellis_code::sptr d_code;
    core_ptr<mimosm_sttc_decoder> d_core;
};

} // namespace gr::mimosm
