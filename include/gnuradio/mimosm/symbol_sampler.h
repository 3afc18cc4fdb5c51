/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/burst_format.h>
#include <gnuradio/mimosm/core/burst_shaping.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*! \brief rx (the samples of bursts) → their symbols, and clock_ppm for each, which is also a tag.
 */
class MIMOSM_API symbol_sampler : public frame_block
{
public:
    using sptr = std::shared_ptr<symbol_sampler>;

    static sptr make(const burst_format::sptr& format, int n_rx);

private:
    symbol_sampler(const burst_format::sptr& format, size_t n_rx,
                   core_ptr<mimosm_pulse_filter> core);
    void run(const buffers& io, size_t frames) override;

    burst_format::sptr d_format;
    core_ptr<mimosm_pulse_filter> d_core;
    std::vector<float> d_clocks;
};

} // namespace gr::mimosm
