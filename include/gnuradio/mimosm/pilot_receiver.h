/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/channel_stats.h>
#include <gnuradio/mimosm/core/tracker.h>
#include <gnuradio/mimosm/frame_block.h>
#include <gnuradio/mimosm/pilot_grid.h>

namespace gr::mimosm {

/*! Noise that the receiver estimates from the pilots. */
struct unknown_noise {
};

/*! A variance per antenna, a covariance matrix, or neither. */
using noise_model = std::variant<double, complex_matrix, unknown_noise>;

/*! With several, each frame picks the likeliest. */
using channel_models = std::vector<channel_stats::sptr>;

/*! See mimosm_tracker_config. */
struct tracking_options {
    int window = 0;
    int noise_frames = 16;
    int model_frames = 1;
    bool reports = false; //!< adds two outputs with an item per frame: the model, and noise_var
};

/*! See mimosm_tracker_state. */
struct tracking_state {
    size_t model;
    double noise_var, misfit;
    std::vector<double> costs;
    std::vector<uint64_t> counts;
};

/*!
 * \brief The base of the blocks that take whole frames and know only their pilots.
 *
 * With a grid whose span is above 1, the pilots of later frames count too. The last frames of a
 * stream, or of a call to process(), do without.
 */
class MIMOSM_API pilot_receiver : public frame_block
{
public:
    /*! Cheap. */
    void set_noise_var(const noise_model& noise_var);
    /*! Rebuilds the tables, and the stream waits for that. */
    void set_stats(const channel_models& stats);

    tracking_state state() const;

protected:
    /*! `layout` has the outputs and their tag offsets; this adds the rest. */
    pilot_receiver(const std::string& name, const pilot_grid::sptr& grid, int n_rx,
                   port_layout layout, bool reports, mimosm_tracker* tracker);

    /*! Adds the message port "stats", for what a stats_estimator has learned. It replaces all
     * models by the first one with those statistics in space. */
    void listen_for_stats(const channel_stats::sptr& first);

    virtual void receive(const buffers& io, const mimosm_frame_reports& reports, size_t frames) = 0;

private:
    void take_stats(pmt::pmt_t message);
    void run(const buffers& io, size_t frames) final;
    void check_fit();
    void skip(const buffers& /*io*/, size_t /*uses*/) final { mimosm_tracker_interrupt(d_tracker); }
    void restart() final { mimosm_tracker_reset(d_tracker); }

    pilot_grid::sptr d_grid;
    mimosm_tracker* d_tracker; // the derived block's core owns it
    size_t d_report_port = 0;  // 0 for none
    bool d_fit_checked = false, d_warned = false;
    gr_vector_const_void_star d_part_inputs;
    gr_vector_void_star d_part_outputs;
    channel_stats::sptr d_first_model;
    uint64_t d_ignored = 0;
};

} // namespace gr::mimosm
