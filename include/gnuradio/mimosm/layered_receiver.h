/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/thp.h>
#include <gnuradio/mimosm/detector.h>

namespace gr::mimosm {

/*! \brief What thp_receiver and vblast_detector share. */
class MIMOSM_API layered_receiver : public frame_block
{
public:
    /*! Per vector. */
    int bits() const { return mimosm_thp_receiver_bits(d_core.get()); }
    void set_noise_var(double noise_var);

protected:
    layered_receiver(const std::string& name, const mimosm_thp_receiver_config& config,
                     core_ptr<mimosm_thp_receiver> core);

private:
    void run(const buffers& io, size_t frames) override;
    void restart() override { mimosm_thp_receiver_reset(d_core.get()); }

    core_ptr<mimosm_thp_receiver> d_core;
};

} // namespace gr::mimosm
