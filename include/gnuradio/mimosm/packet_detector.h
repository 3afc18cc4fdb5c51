/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/codebook.h>
#include <gnuradio/mimosm/core/detector.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

class packet_code;

/*!
 * \brief rx, csi (at a noise variance of 1), header → the ML soft bits of each burst's payload.
 *
 * The zeros that fill a burst after a short PDU are known. If they are half of it or more and the
 * soft bits are in doubt, it detects again with the bits that those zeros gave as priors.
 */
class MIMOSM_API packet_detector : public frame_block
{
public:
    using sptr = std::shared_ptr<packet_detector>;

    /*! \param uses of a burst's payload */
    static sptr make(const codebook::sptr& codebook, int n_rx, int uses,
                     const std::string& coding = "1/2");
    ~packet_detector() override;

private:
    packet_detector(const codebook::sptr& codebook, size_t n_rx, size_t uses,
                    const std::string& coding, const mimosm_detector_config& config);
    void find_known_bits();
    bool find_priors(const uint8_t* header, const float* soft);
    void run(const buffers& io, size_t frames) override;

    codebook::sptr d_codebook;
    core_ptr<mimosm_detector> d_plain, d_informed{ nullptr, mimosm_detector_destroy };
    std::unique_ptr<packet_code> d_code;
    std::vector<uint8_t> d_zeros, d_sent;
    std::vector<size_t> d_known_up_to; // by sent bit: the most bytes of data that leave it alone
    std::vector<float> d_priors;
};

} // namespace gr::mimosm
