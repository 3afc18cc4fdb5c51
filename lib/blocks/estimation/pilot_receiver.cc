/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/stats_message.h"
#include "estimation/tracking.h"
#include "messages.h"

namespace gr::mimosm {

namespace {

constexpr uint64_t frames_to_judge_fit = 16;
/* At a high SNR, even the small errors of a right model are far above the noise. So what it leaves
 * unexplained must also reach this power, of the channel's 1. */
constexpr double worst_misfit = 10, least_misfit_power = 0.01;

bool has_pilots_throughout(const pilot_grid& grid)
{
    const auto& values = grid.values();
    const size_t n_tx = grid.n_tx(), width = values.config.n_subcarriers;
    std::vector<bool> sounded(values.config.symbols * n_tx);
    for (size_t i = 0; i < values.size * n_tx; i++)
        if (values.config.pilots[i] != 0.0)
            sounded[i / n_tx / width * n_tx + i % n_tx] = true;
    return std::find(sounded.begin(), sounded.end(), false) == sounded.end();
}

/* Points `moved` at frame number `frame` of each port. */
template <typename Pointer, typename Byte>
void move_on(const std::vector<port_group>& groups, const Pointer* ports, size_t frame,
             std::vector<Pointer>& moved)
{
    moved.clear();
    for (const auto& group : groups)
        for (size_t i = 0; i < group.ports(); i++, ports++)
            moved.push_back(*ports ? static_cast<Byte*>(*ports) +
                                         frame * group.items * group.item_size()
                                   : nullptr);
}

frame_block::port_layout completed(frame_block::port_layout layout, const pilot_grid& grid,
                                   int n_rx, bool reports, const mimosm_tracker* tracker)
{
    layout.inputs.insert(layout.inputs.begin(), port_group::signals("rx", grid.size(), n_rx));
    if (reports)
        for (const char* name : { "model", "noise_var" })
            layout.outputs.push_back(port_group::reals(name, 1));
    layout.frame_uses = grid.size();
    layout.realigns = true;
    // A grid may have enough pilots in each of its symbols.
    const size_t width = grid.values().config.n_subcarriers;
    layout.steady_uses = width > 1 && has_pilots_throughout(grid) ? width : grid.size();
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
    for (size_t done = 0, some = 0; done < frames; done += some) {
        move_on<const void*, const char>(layout().inputs, io.inputs, done, d_part_inputs);
        move_on<void*, char>(layout().outputs, io.outputs, done, d_part_outputs);
        buffers part{ d_part_inputs.data(), d_part_outputs.data(), frames - done - 1 + io.ahead,
                      io.scheduled };
        some = std::min(frames - done,
                        mimosm_tracker_survey(d_tracker, part.in<gr_complex>(), part.ahead));
        part.ahead -= some - 1;
        float* const* reports = part.out<float>(d_report_port);
        receive(part,
                d_report_port ? mimosm_frame_reports{ reports[0], reports[1] }
                              : mimosm_frame_reports{},
                some);
    }
    if (io.scheduled && !d_warned)
        check_fit();
}

void pilot_receiver::check_fit()
{
    const mimosm_tracker_state& now = *mimosm_tracker_get(d_tracker);
    if (now.gains && now.frames >= frames_to_judge_gains) {
        d_warned = true;
        d_logger->warn("{}", odd_gains_message(now.gains, layout().inputs[0].antennas));
    }
    // Only at the start of a flowgraph: later, a slider gets ahead of the samples in the buffers.
    if (d_warned || now.frames < frames_to_judge_fit || std::exchange(d_fit_checked, true))
        return;
    d_warned = now.misfit > worst_misfit && now.misfit * now.noise_var > least_misfit_power;
    if (d_warned)
        d_logger->warn("the pilots have {:.0f} times the energy that stats and noise_var predict. "
                       "Check those, the input's scale, the frame's start, that the channel is not "
                       "new for every sample, and that the demodulator's delay is stats.latency",
                       now.misfit);
}

} // namespace gr::mimosm
