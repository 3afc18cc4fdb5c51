/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The IRC receiver with two antennas, beside the 2×2 linear detector and beside itself on a wider
 * band. */
#include "bench.h"
#include <gnuradio/mimosm/apply_channel.h>
#include <gnuradio/mimosm/demapper.h>
#include <gnuradio/mimosm/grid_fading_source.h>
#include <gnuradio/mimosm/irc.h>
#include <gnuradio/mimosm/kronecker_channel.h>
#include <gnuradio/mimosm/linear_detector.h>
#include <gnuradio/mimosm/pilot_insert.h>

using namespace gr::mimosm;

namespace {

constexpr const char* qam = "smx-1tx-16qam";
constexpr double irc_noise_var = 0.03;

/* White noise stands in for the interference. `told` sets which window the receiver takes. */
struct comb_link {
    comb_link(int subcarriers, double told)
        : grid(pilot_grid::comb(1, subcarriers, 6)),
          frames(std::max<size_t>(batch / grid->size(), 1)),
          sent(qam, frames * grid->n_data()),
          framed(pilot_insert::make(grid), sent.symbols.outputs(), frames),
          fading(grid_fading_source::make(grid, channel_stats::make(1, 2)), {}, frames),
          received(apply_channel::make(1, 2, irc_noise_var),
                   joined(framed.outputs(), fading.outputs()), frames * grid->size()),
          combined(irc_receiver::make(grid, 2, told), joined(received.outputs(), fading.outputs()),
                   frames)
    {
    }

    pilot_grid::sptr grid;
    size_t frames;
    transmitter sent;
    harness framed, fading, received, combined;
};

contender irc(int subcarriers, double told)
{
    const auto link = std::make_shared<comb_link>(subcarriers, told);
    const size_t items = link->frames * link->grid->n_data();
    const auto check = [=] {
        auto ports = link->combined.outputs();
        ports.resize(2);
        return link->sent.error_rate(harness(demapper::make(codebook::make(qam)), ports, items));
    };
    return { "IRC, " + std::to_string(subcarriers) + " subcarriers, window " +
                 std::to_string(static_cast<int>(*link->combined.output<float>(2))),
             items, [link] { link->combined.run(); }, check };
}

contender linear()
{
    const auto sent = std::make_shared<transmitter>("smx-2tx-16qam");
    const auto channel =
        std::make_shared<harness>(kronecker_channel::make(channel_stats::make(2, 2), irc_noise_var),
                                  sent->symbols.outputs(), batch);
    const auto receiver = std::make_shared<harness>(
        linear_detector::make(codebook::make("smx-2tx-16qam"), 2, irc_noise_var, 1, true),
        channel->outputs(), batch);
    return { "2x2 16-QAM linear_detector, soft", batch, [receiver, channel] { receiver->run(); },
             [=] { return sent->error_rate(*receiver); } };
}

} // namespace

std::vector<comparison> interference_comparisons()
{
    const std::string checked = "own BER at 15 dB";
    return { { checked, 2, irc(1024, irc_noise_var / 100), linear(), goal::cost },
             { checked, 2, irc(1024, irc_noise_var), linear(), goal::cost },
             { checked, 0, irc(16384, irc_noise_var), irc(1024, irc_noise_var), goal::cost } };
}
