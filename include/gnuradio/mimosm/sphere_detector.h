/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/large_detector_base.h>

namespace gr::mimosm {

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

} // namespace gr::mimosm
