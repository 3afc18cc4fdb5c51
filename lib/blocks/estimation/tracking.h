/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the blocks that work from pilots share. */
#pragma once

#include "core_call.h"
#include <gnuradio/mimosm/pilot_receiver.h>

namespace gr::mimosm {

/* The results point into `storage`. */
mimosm_noise to_core(const noise_model& noise, flat_matrix& storage);
std::vector<const mimosm_channel_stats*> to_core(const channel_models& models);

/* A mimosm_tracker_config, and what it points into. */
class tracker_config
{
public:
    tracker_config(const pilot_grid::sptr& grid, const channel_models& stats,
                   const noise_model& noise, const tracking_options& options);
    tracker_config(const tracker_config&) = delete;

    const mimosm_tracker_config& get() const { return d_config; }

private:
    flat_matrix d_covariance;
    std::vector<const mimosm_channel_stats*> d_models;
    mimosm_tracker_config d_config;
};

/* A first frame that is spoilt is no reason for a warning. */
constexpr uint64_t frames_to_judge_gains = 4;
std::string odd_gains_message(const double* gains, size_t n_rx);

/* For each element of `frames` frames, the output item that its tags go to. A data element's go to
 * its group of `slots`, which has `items` items; other tags go with the next data element. */
std::vector<size_t> data_tag_offsets(const pilot_grid& grid, size_t slots, size_t items,
                                     size_t frames = 1);

/* The outputs rx and csi of an estimator whose frame is `frames` of the grid's. */
frame_block::port_layout estimate_ports(const pilot_grid& grid, int n_rx, bool keep_pilots,
                                        size_t frames = 1);

/* Whole frames, perhaps with their csi, to rx, csi and a number per frame for each report. */
frame_block::port_layout burst_ports(const pilot_grid& grid, size_t n_rx, bool keep_pilots,
                                     bool takes_csi, std::initializer_list<const char*> reports);

} // namespace gr::mimosm
