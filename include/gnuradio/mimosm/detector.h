/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/codebook.h>
#include <gnuradio/mimosm/core/detector.h>
#include <gnuradio/mimosm/frame_block.h>

#include <limits>

namespace gr::mimosm {

/*! The default of `llr_clip`. */
inline constexpr double no_clip = std::numeric_limits<double>::infinity();

/*! \brief What the detectors with a known channel share: the inputs rx and csi, and the setter. */
class MIMOSM_API detector : public frame_block
{
public:
    void set_noise_var(double noise_var);

protected:
    detector(const std::string& name, const codebook::sptr& codebook,
             const mimosm_detector_config& config, bool priors = false);

    static mimosm_detector_output_kind output_kind(bool soft, bool symbols);

private:
    detector(const std::string& name, codebook::sptr codebook, const mimosm_detector_config& config,
             bool priors, core_ptr<mimosm_detector> core);
    void run(const buffers& io, size_t frames) override;
    void skip(const buffers& io, size_t uses) override;
    void restart() override { mimosm_detector_reset(d_core.get()); }
    const gr_complex* csi(const buffers& io) const;

    codebook::sptr d_codebook;
    core_ptr<mimosm_detector> d_core;
};

} // namespace gr::mimosm
