/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/precoder_codebook.h>

namespace gr::mimosm {

precoder_codebook::sptr precoder_codebook::make(int n_tx, int streams, int size,
                                                const std::string& distance,
                                                const std::vector<int>& phases,
                                                const channel_stats::sptr& stats)
{
    if (!phases.empty() && phases.size() != static_cast<size_t>(n_tx))
        throw std::invalid_argument("phases must have one number for each of the " +
                                    std::to_string(n_tx) + " antennas, not " +
                                    std::to_string(phases.size()));
    const mimosm_precoder_codebook_config config{ n_tx,
                                                  streams,
                                                  size,
                                                  choice<mimosm_subspace_distance>(
                                                      "distance", distance,
                                                      { "projection", "chordal", "fubini-study" }),
                                                  phases.empty() ? nullptr : phases.data(),
                                                  core_of(stats) };
    return sptr(new precoder_codebook(
        core_create(mimosm_precoder_codebook_create, mimosm_precoder_codebook_destroy, &config)));
}

} // namespace gr::mimosm
