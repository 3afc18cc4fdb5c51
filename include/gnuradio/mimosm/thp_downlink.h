/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tomlinson-Harashima precoding for users with one antenna each. See core/thp_downlink.h. */
#pragma once

#include <gnuradio/mimosm/closed_loop.h>
#include <gnuradio/mimosm/core/thp_downlink.h>
#include <gnuradio/mimosm/thp_user.h>

namespace gr::mimosm {

/*! \brief Each user's bits, csi for each subcarrier of a frame → tx, with the pilots. */
class MIMOSM_API thp_downlink : public closed_loop_precoder
{
public:
    using sptr = std::shared_ptr<thp_downlink>;

    /*! \param feedback as in loop_options */
    static sptr make(int n_tx, int users, const std::string& modulation, int block = 64,
                     int pilots = 4, int subcarriers = 1, const std::string& ordering = "vblast",
                     const std::string& feedback = "stream");

    /*! Per symbol and user. */
    int bits() const { return mimosm_thp_downlink_bits(d_core.get()); }

private:
    thp_downlink(const mimosm_downlink_frame& frame, int n_tx, const timing& times,
                 core_ptr<mimosm_thp_downlink> core);
    void precode(const buffers& io, const gr_complex* csi, size_t count, size_t frames) override;

    core_ptr<mimosm_thp_downlink> d_core;
};

} // namespace gr::mimosm
