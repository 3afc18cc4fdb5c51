/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The CB-DFB receiver beside ML detection with the true channel, at 4×4 BPSK. */
#include "bench.h"
#include <gnuradio/mimosm/cbdfb_receiver.h>
#include <gnuradio/mimosm/kronecker_channel.h>
#include <gnuradio/mimosm/ml_detector.h>
#include <gnuradio/mimosm/pilot_insert.h>

using namespace gr::mimosm;

namespace {

constexpr const char* bpsk = "sm-4tx-bpsk";
constexpr double reference_noise_var = 0.1585;

/* The same bits and channels, with references and without. */
struct reference_link {
    explicit reference_link(int length)
        : block(length),
          frames(batch / length),
          sent(bpsk),
          framed(pilot_insert::make(pilot_grid::preamble(4, block)), sent.symbols.outputs(),
                 frames),
          received(
              kronecker_channel::make(channel_stats::make(4, 4), reference_noise_var, 4 + block),
              framed.outputs(), frames * (4 + block)),
          plain(kronecker_channel::make(channel_stats::make(4, 4), reference_noise_var, block),
                sent.symbols.outputs(), batch)
    {
    }

    int block;
    size_t frames;
    transmitter sent;
    harness framed, received, plain;
};

using reference_ptr = std::shared_ptr<reference_link>;

contender receiver(const reference_ptr& link, const std::string& mode, bool track_phase = false)
{
    auto ports = link->received.outputs();
    ports.pop_back();
    const auto block = cbdfb_receiver::make(codebook::make(bpsk), 4, link->block, 3, mode, false, 1,
                                            no_clip, track_phase);
    return counted("CB-DFB, block " + std::to_string(link->block) + ": " + mode +
                       (track_phase ? ", tracking" : ""),
                   batch, { link, &link->sent },
                   std::make_shared<harness>(block, ports, link->frames));
}

} // namespace

std::vector<comparison> pilot_free_comparisons()
{
    const std::string checked = "BER at 8 dB";
    const auto link = std::make_shared<reference_link>(64),
               longer = std::make_shared<reference_link>(4096);
    const auto known =
        counted("ml_detector with the true channel, hold 64", batch, { link, &link->sent },
                std::make_shared<harness>(
                    ml_detector::make(codebook::make(bpsk), 4, reference_noise_var, 64),
                    link->plain.outputs(), batch));
    std::vector<comparison> all;
    for (const std::string mode : { "cluster", "hard", "soft" }) {
        all.push_back(
            { checked, mode == "soft" ? 20.0 : 10.0, receiver(link, mode), known, goal::cost });
        all.push_back({ checked, 0, receiver(longer, mode), receiver(link, mode), goal::cost });
    }
    all.push_back({ checked, 0, receiver(link, "soft", true), known, goal::cost });
    return all;
}
