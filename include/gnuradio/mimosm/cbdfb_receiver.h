/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/cbdfb.h>
#include <gnuradio/mimosm/detector.h>

namespace gr::mimosm {

/*!
 * \brief rx (n_tx references, then `block` vectors) → bits or soft bits, and for each frame csi and
 * the noise variance. See mimosm_cbdfb_config.
 */
class MIMOSM_API cbdfb_receiver : public frame_block
{
public:
    using sptr = std::shared_ptr<cbdfb_receiver>;

    /*! \param mode "soft", "hard", or "cluster" for the published algorithm */
    static sptr make(const codebook::sptr& codebook, int n_rx, int block = 64, int passes = 3,
                     const std::string& mode = "soft", bool soft = false, double llr_scale = 1,
                     double llr_clip = no_clip, bool track_phase = false);

private:
    cbdfb_receiver(const codebook::sptr& codebook, const mimosm_cbdfb_config& config,
                   core_ptr<mimosm_cbdfb> core);
    void run(const buffers& io, size_t frames) override;

    codebook::sptr d_codebook;
    core_ptr<mimosm_cbdfb> d_core;
};

} // namespace gr::mimosm
