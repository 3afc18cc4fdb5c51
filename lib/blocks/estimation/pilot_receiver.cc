/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/stats_message.h"
#include "estimation/tracking.h"
#include "messages.h"

namespace gr::mimosm {

namespace {

frame_block::port_layout completed(frame_block::port_layout layout, const pilot_grid& grid,
                                   int n_rx, bool reports, const mimosm_tracker* tracker)
{
    layout.inputs = { port_group::signals("rx", grid.size(), n_rx) };
    if (reports)
        for (const char* name : { "model", "noise_var" })
            layout.outputs.push_back(port_group::reals(name, 1));
    layout.frame_uses = grid.size();
    layout.realigns = true;
    layout.lookahead = mimosm_tracker_lookahead(tracker);
    layout.least_buffer = 1 << 15; // with few frames per call, waking the threads costs as much
    return layout;
}

} // namespace

pilot_receiver::pilot_receiver(const std::string& name, const pilot_grid::sptr& grid, int n_rx,
                               port_layout layout, bool reports, mimosm_tracker* tracker)
    : frame_block(name, completed(std::move(layout), *grid, n_rx, reports, tracker)),
      d_grid(grid),
      d_tracker(tracker),
      d_report_port(reports ? output_signature()->max_streams() - 2 : 0)
{
}

void pilot_receiver::set_noise_var(const noise_model& noise_var)
{
    flat_matrix storage;
    const mimosm_noise noise = to_core(noise_var, storage);
    const auto guard = lock();
    core_call(mimosm_tracker_set_noise, d_tracker, &noise);
}

void pilot_receiver::set_stats(const channel_models& stats)
{
    const auto models = to_core(stats);
    const auto guard = lock();
    core_call(mimosm_tracker_set_models, d_tracker, models.data(), models.size());
    d_first_model = stats[0];
}

void pilot_receiver::listen_for_stats(const channel_stats::sptr& first)
{
    d_first_model = first;
    message_port_register_in(pmt::intern("stats"));
    set_msg_handler(pmt::intern("stats"),
                    [this](const pmt::pmt_t& message) { take_stats(message); });
}

void pilot_receiver::take_stats(pmt::pmt_t message)
{
    // New tables take long, so only the newest message counts.
    while (const auto newer = delete_head_nowait(pmt::intern("stats")))
        message = newer;
    const auto guard = lock();
    try {
        const auto learned = read_stats(message, *d_first_model);
        const mimosm_channel_stats* model = learned->core();
        core_call(mimosm_tracker_set_models, d_tracker, &model, 1);
    } catch (const std::logic_error& error) { // those of pmt too
        if (worth_a_warning(++d_ignored))
            d_logger->warn("ignored a stats message ({} so far): {}", d_ignored, error.what());
    }
}

tracking_state pilot_receiver::state() const
{
    const auto guard = lock();
    const mimosm_tracker_state& now = *mimosm_tracker_get(d_tracker);
    return { now.model,
             now.noise_var,
             now.misfit,
             { now.costs, now.costs + now.n_models },
             { now.counts, now.counts + now.n_models } };
}

void pilot_receiver::run(const buffers& io, size_t frames)
{
    float* const* reports = io.out<float>(d_report_port);
    receive(io,
            d_report_port ? mimosm_frame_reports{ reports[0], reports[1] } : mimosm_frame_reports{},
            frames);
    // Only at the start of a flowgraph: later, a slider gets ahead of the samples in the buffers.
    const mimosm_tracker_state& now = *mimosm_tracker_get(d_tracker);
    if (d_fit_checked || now.frames < 16 || !detail())
        return;
    d_fit_checked = true;
    if (now.misfit > 10)
        d_logger->warn("the pilots have {:.0f} times the energy that stats and noise_var predict. "
                       "Check those, the input's scale, the frame's start, and that the "
                       "demodulator's delay is stats.latency",
                       now.misfit);
}

} // namespace gr::mimosm
