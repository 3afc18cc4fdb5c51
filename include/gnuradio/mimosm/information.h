/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/channel_stats.h>
#include <gnuradio/mimosm/codebook.h>
#include <gnuradio/mimosm/core/information.h>

namespace gr::mimosm {

/*! Measured matrices, [item][n_rx][n_tx]. */
struct channel_samples {
    std::vector<std::complex<float>> entries;
    int n_rx, n_tx;
};

/*! What a channel is like: its statistics, or matrices that are typical of it. */
using channel_ensemble = std::variant<channel_stats::sptr, channel_samples>;

/*! See mimosm_label_information. */
MIMOSM_API mimosm_information label_information(const codebook::sptr& codebook,
                                                const channel_ensemble& stats, double snr_db,
                                                int samples = 0);

/*! See mimosm_snr_limit. */
MIMOSM_API double snr_limit(const codebook::sptr& codebook, const channel_ensemble& stats,
                            double rate, bool one_pass = false, int samples = 0);

} // namespace gr::mimosm
