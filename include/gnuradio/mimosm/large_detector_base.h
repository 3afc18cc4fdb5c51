/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/large_detector.h>
#include <gnuradio/mimosm/detector.h>

namespace gr::mimosm {

/*!
 * \brief rx, csi, and with `priors` a soft bit for each → bits or soft bits, of up to 16 streams.
 *
 * With priors the soft bits are extrinsic.
 */
class MIMOSM_API large_detector : public frame_block
{
public:
    void set_noise_var(double noise_var);

protected:
    large_detector(const std::string& name, const codebook::sptr& codebook,
                   const mimosm_large_detector_config& config);
    const mimosm_large_detector* core() const { return d_core.get(); }

private:
    large_detector(const std::string& name, codebook::sptr codebook,
                   const mimosm_large_detector_config& config,
                   core_ptr<mimosm_large_detector> core);
    void run(const buffers& io, size_t frames) override;
    void restart() override { mimosm_large_detector_reset(d_core.get()); }

    codebook::sptr d_codebook;
    core_ptr<mimosm_large_detector> d_core;
};

} // namespace gr::mimosm
