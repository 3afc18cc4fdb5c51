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
    /*! The vectors that reached the limit of the search. Call it with the lock held. */
    uint64_t truncations() const;

private:
    large_detector(const std::string& name, codebook::sptr codebook,
                   const mimosm_large_detector_config& config,
                   core_ptr<mimosm_large_detector> core);
    void run(const buffers& io, size_t frames) override;
    void restart() override;
    void resume() override;

    codebook::sptr d_codebook;
    core_ptr<mimosm_large_detector> d_core;
    uint64_t d_earlier_truncations = 0;
};

} // namespace gr::mimosm
