/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Our fading channel beside one of GNU Radio's faders per link. The peers' work() is called
 * directly, so they pay for no scheduler, and for neither the sums over antennas nor the noise.
 * CDL channels stand beside our own TDL ones. */
#include "bench.h"
#include <gnuradio/channels/fading_model.h>
#include <gnuradio/channels/selective_fading_model.h>
#include <gnuradio/mimosm/cdl.h>
#include <gnuradio/mimosm/grid_fading_source.h>
#include <gnuradio/mimosm/kronecker_channel.h>

#include <numeric>

using namespace gr::mimosm;

namespace {

constexpr unsigned sinusoids = 8; // the peers' default
constexpr double channel_noise_var = 0.01;

contender ours(const std::string& name, const channel_stats::sptr& stats)
{
    const auto sent =
        std::make_shared<transmitter>("smx-" + std::to_string(stats->n_tx()) + "tx-qpsk");
    const auto channel = std::make_shared<harness>(
        kronecker_channel::make(stats, channel_noise_var), sent->symbols.outputs(), batch);
    return { name, batch, [channel, sent] { channel->run(); },
             [channel] {
                 constexpr int calls = 8000; // many fades, even at 70 Hz
                 double power = 0;
                 for (int call = 0; call < calls; call++) {
                     channel->run();
                     power += mean_power(channel->output<gr_complex>(0), batch) / calls;
                 }
                 return power;
             } };
}

contender peer(const std::string& name, int links,
               const std::function<std::shared_ptr<gr::sync_block>(int)>& make)
{
    struct state {
        std::vector<std::shared_ptr<gr::sync_block>> faders;
        std::vector<gr_complex> in, out;
        double power = 0, calls = 0;
    };
    const auto s = std::make_shared<state>();
    for (int link = 0; link < links; link++)
        s->faders.push_back(make(link + 1));
    s->out.resize(batch);
    const transmitter sent("smx-1tx-qpsk");
    for (size_t i = 0; i < batch + s->faders[0]->history(); i++)
        s->in.push_back(sent.symbols.output<gr_complex>(0)[i % batch]);
    const auto run = [s] {
        gr_vector_const_void_star in{ s->in.data() };
        gr_vector_void_star out{ s->out.data() };
        for (const auto& fader : s->faders) {
            fader->work(batch, in, out);
            s->power += mean_power(&s->out[batch - 16], 16);
            s->calls++;
        }
    };
    return { name, batch, run, [s] { return s->power / s->calls; } };
}

/* A new draw for each frame, with a matrix for each of its elements. */
contender on_grid(const std::string& name, const pilot_grid::sptr& grid,
                  const channel_stats::sptr& stats)
{
    const size_t frames = (batch + grid->size() - 1) / grid->size(), items = frames * grid->size();
    const size_t entries = items * stats->n_rx() * stats->n_tx();
    const auto source = std::make_shared<harness>(grid_fading_source::make(grid, stats),
                                                  gr_vector_const_void_star{}, frames);
    return { name, items, [source] { source->run(); },
             [=] {
                 constexpr int calls = 200;
                 double power = 0;
                 for (int call = 0; call < calls; call++) {
                     source->run();
                     power += mean_power(source->output<gr_complex>(0), entries) / calls;
                 }
                 return power;
             } };
}

/* LTE has pilots for at most four antennas, so the eight are the base station's receivers. */
comparison cdl_beside_tdl(int resource_blocks)
{
    constexpr double spread = 300e-9, doppler = 100;
    const panel base{ 2, 2, { 45, -45 }, "sector" }, terminal{ 1, 2, { 0, 90 } };
    const auto grid = pilot_grid::lte(4, resource_blocks);
    const auto clustered = cdl::make("c", base, terminal, spread, doppler, { 0, 90 }, true);
    const auto tapped = channel_stats::make(4, 8, {}, {}, 0, doppler, "tdl-c", 1, spread);
    const std::string size = " on LTE, " + std::to_string(12 * resource_blocks) + " subcarriers";
    return { "power", 2, on_grid("4x8 CDL-C" + size, grid, clustered->rays()),
             on_grid("4x8 TDL-C" + size, grid, tapped), goal::cost };
}

} // namespace

std::vector<comparison> channel_comparisons()
{
    const auto flat = channel_stats::make(4, 4, {}, {}, 0, 1e-4);
    const auto eva = channel_stats::make(2, 2, {}, {}, 0, 70, "eva", 30.72e6);
    const auto& values = eva->values();
    std::vector<float> delays, magnitudes;
    for (size_t path = 0; path < values.n_paths; path++) {
        delays.push_back(static_cast<float>(values.delays[path] * values.samp_rate));
        magnitudes.push_back(static_cast<float>(std::sqrt(values.powers[path])));
    }
    const auto taps = static_cast<int>(delays.back()) + 2; // the fewest that reach the last path
    const auto doppler = static_cast<float>(values.doppler / values.samp_rate);

    return {
        { "power", 200, ours("4x4 flat Jakes, Doppler 1e-4, with noise", flat),
          peer("16 x channels.fading_model", 16,
               [](int seed) {
                   return gr::channels::fading_model::make(sinusoids, 1e-4F, false, 0, seed);
               }) },
        { "power", 200, ours("2x2 EVA at 30.72 MS/s, 70 Hz, with noise", eva),
          peer("4 x channels.selective_fading_model", 4,
               [&](int seed) {
                   return gr::channels::selective_fading_model::make(
                       sinusoids, doppler, false, 0, seed, delays, magnitudes, taps);
               }) },
        cdl_beside_tdl(1),
        cdl_beside_tdl(6),
        cdl_beside_tdl(100),
    };
}
