/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/sttc.h>
#include <gnuradio/mimosm/frame_block.h>
#include <gnuradio/mimosm/trellis_code.h>

namespace gr::mimosm {

/*! \brief bits → tx. Each packet of `packet` steps gets the code's tail. */
class MIMOSM_API sttc_encoder : public frame_block
{
public:
    using sptr = std::shared_ptr<sttc_encoder>;

    static sptr make(const trellis_code::sptr& code, int packet = 100);

private:
    sttc_encoder(const trellis_code::sptr& code, int packet, core_ptr<mimosm_sttc_encoder> core);
    void run(const buffers& io, size_t frames) override;

    trellis_code::sptr d_code;
    core_ptr<mimosm_sttc_encoder> d_core;
};

} // namespace gr::mimosm
