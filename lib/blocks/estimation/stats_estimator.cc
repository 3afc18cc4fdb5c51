/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include "estimation/stats_message.h"
#include <gnuradio/mimosm/stats_estimator.h>

namespace gr::mimosm {

namespace {

frame_block::port_layout stats_ports(size_t size, size_t n_rx)
{
    frame_block::port_layout layout{ { port_group::signals("rx", size, n_rx) },
                                     {},
                                     size,
                                     /*required_outputs=*/0,
                                     /*realigns=*/true };
    layout.steady_uses = size;
    for (const char* name : { "k_factor", "tx_corr", "rx_corr", "gain" })
        layout.outputs.push_back(port_group::reals(name, 1));
    return layout;
}

} // namespace

stats_estimator::sptr stats_estimator::make(const pilot_grid::sptr& grid,
                                            const channel_stats::sptr& stats, double noise_var,
                                            int window, bool debias, int period)
{
    const mimosm_stats_estimator_config config{
        core_of(grid), core_of(stats), noise_var, { window, debias }
    };
    auto core = core_create(mimosm_stats_estimator_create, mimosm_stats_estimator_destroy, &config);
    require_range("period", period, 1, INT32_MAX);
    if (std::any_of(stats->values().link_dopplers,
                    stats->values().link_dopplers +
                        static_cast<ptrdiff_t>(stats->n_rx()) * stats->n_tx(),
                    [](double share) { return share != 1; }))
        throw std::invalid_argument("stats must have no link_dopplers: links of different speeds "
                                    "cannot have the correlation that is learned");
    return sptr(new stats_estimator(grid, stats, period, std::move(core)));
}

stats_estimator::stats_estimator(const pilot_grid::sptr& grid, const channel_stats::sptr& stats,
                                 int period, core_ptr<mimosm_stats_estimator> core)
    : frame_block("stats_estimator", stats_ports(grid->size(), stats->n_rx())),
      d_grid(grid),
      d_stats(stats),
      d_period(period),
      d_core(std::move(core))
{
    message_port_register_out(d_port);
}

channel_stats::sptr stats_estimator::stats() const
{
    const auto guard = lock();
    const auto& learned = *mimosm_stats_estimator_get(d_core.get());
    return learned.frames < 2
               ? d_stats
               : read_stats(stats_message(learned, d_stats->n_rx(), d_stats->n_tx()), *d_stats);
}

double stats_estimator::gain() const
{
    const auto guard = lock();
    return mimosm_stats_estimator_get(d_core.get())->gain;
}

void stats_estimator::set_noise_var(double noise_var)
{
    const auto guard = lock();
    core_call(mimosm_stats_estimator_set_noise_var, d_core.get(), noise_var);
}

void stats_estimator::renew()
{
    const auto& learned = *mimosm_stats_estimator_get(d_core.get());
    const size_t n_rx = d_stats->n_rx(), n_tx = d_stats->n_tx();
    d_reports = { static_cast<float>(learned.k_factor),
                  static_cast<float>(n_tx > 1 ? std::abs(learned.tx_corr[1]) : 0),
                  static_cast<float>(n_rx > 1 ? std::abs(learned.rx_corr[1]) : 0),
                  static_cast<float>(learned.gain) };
    if (learned.frames >= 2)
        message_port_pub(d_port, stats_message(learned, n_rx, n_tx));
}

void stats_estimator::run(const buffers& io, size_t frames)
{
    for (size_t frame = 0; frame < frames; frame++) {
        mimosm_stats_estimator_process(d_core.get(), io.in<gr_complex>(), frame, 1);
        d_since = (d_since + 1) % d_period;
        if (!d_since)
            renew();
        for (size_t port = 0; port < d_reports.size() && *io.out<float>(port); port++)
            (*io.out<float>(port))[frame] = d_reports[port];
    }
}

void stats_estimator::restart()
{
    mimosm_stats_estimator_reset(d_core.get());
    d_since = 0;
    d_reports = { 0, 0, 0, 1 };
}

} // namespace gr::mimosm
