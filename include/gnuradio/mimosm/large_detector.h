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

/*! \brief Exact, for each vector that takes at most `max_nodes` nodes of the tree. */
class MIMOSM_API sphere_detector : public large_detector
{
public:
    using sptr = std::shared_ptr<sphere_detector>;

    static sptr make(const codebook::sptr& codebook, int n_rx, double noise_var = 1,
                     int64_t hold = 1, bool soft = false, double llr_scale = 1,
                     double llr_clip = no_clip, bool priors = false, int max_nodes = 1 << 20);

    /*! The vectors so far that reached the limit. */
    uint64_t truncated() const;

private:
    using large_detector::large_detector;
};

/*! \brief Keeps the `k` likeliest paths at each level of the tree. */
class MIMOSM_API kbest_detector : public large_detector
{
public:
    using sptr = std::shared_ptr<kbest_detector>;

    static sptr make(const codebook::sptr& codebook, int n_rx, double noise_var = 1,
                     int64_t hold = 1, bool soft = false, double llr_scale = 1, double llr_clip = 8,
                     bool priors = false, int k = 16);

private:
    using large_detector::large_detector;
};

/*! \brief Expectation propagation. One iteration is MMSE, with any priors cancelled softly. */
class MIMOSM_API ep_detector : public large_detector
{
public:
    using sptr = std::shared_ptr<ep_detector>;

    static sptr make(const codebook::sptr& codebook, int n_rx, double noise_var = 1,
                     int64_t hold = 1, bool soft = false, double llr_scale = 1,
                     double llr_clip = no_clip, bool priors = false, int iterations = 10,
                     double damping = 0.9);

private:
    using large_detector::large_detector;
};

} // namespace gr::mimosm
