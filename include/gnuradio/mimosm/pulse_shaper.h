/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/burst_format.h>
#include <gnuradio/mimosm/core/burst_shaping.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*! \brief tx (the symbols of bursts) → their samples. */
class MIMOSM_API pulse_shaper : public frame_block
{
public:
    using sptr = std::shared_ptr<pulse_shaper>;

    static sptr make(const burst_format::sptr& format);

private:
    pulse_shaper(const burst_format::sptr& format, core_ptr<mimosm_pulse_filter> core);
    void run(const buffers& io, size_t frames) override;

    burst_format::sptr d_format;
    core_ptr<mimosm_pulse_filter> d_core;
};

} // namespace gr::mimosm
