/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/burst_format.h>
#include <gnuradio/mimosm/core/phase_tracker.h>
#include <gnuradio/mimosm/frame_block.h>
#include <gnuradio/mimosm/noise_estimator.h>

namespace gr::mimosm {

/*!
 * \brief rx (the grids of bursts) → rx, csi, and for each burst clock_ppm and the frequency left.
 * See core/phase_tracker.h. A tag "tracking" on each burst has its channel and clock_ppm.
 */
class MIMOSM_API phase_tracker : public frame_block
{
public:
    using sptr = std::shared_ptr<phase_tracker>;

    /*! \param phase "common", "independent" or "fixed"
     * \param whiten estimates on whitened antennas, which rejects an interferer */
    static sptr make(const burst_format::sptr& format, int n_rx,
                     const std::string& phase = "common", bool track_clock = true,
                     bool whiten = false);

private:
    phase_tracker(const burst_format::sptr& format, size_t n_rx,
                  core_ptr<mimosm_phase_tracker> core);
    void run(const buffers& io, size_t frames) override;

    burst_format::sptr d_format;
    core_ptr<mimosm_phase_tracker> d_core;
    std::vector<float> d_clocks;
};

} // namespace gr::mimosm
