/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/channel_stats.h>
#include <gnuradio/mimosm/core/precoder_codebook.h>

namespace gr::mimosm {

/*! \brief Precoders that an index can name. Immutable. See mimosm_precoder_codebook_config. */
class MIMOSM_API precoder_codebook
{
public:
    using sptr = std::shared_ptr<precoder_codebook>;

    /*!
     * \param distance "projection", "chordal" or "fubini-study"
     * \param phases empty searches for the best
     */
    static sptr make(int n_tx, int streams, int size = 64,
                     const std::string& distance = "projection",
                     const std::vector<int>& phases = {}, const channel_stats::sptr& stats = {});

    const mimosm_precoder_codebook_values& values() const
    {
        return *mimosm_precoder_codebook_get(core());
    }
    const mimosm_precoder_codebook* core() const { return d_core.get(); }

private:
    explicit precoder_codebook(core_ptr<mimosm_precoder_codebook> core) : d_core(std::move(core)) {}

    core_ptr<mimosm_precoder_codebook> d_core;
};

} // namespace gr::mimosm
