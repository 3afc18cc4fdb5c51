/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "kernels.h"

#include <gnuradio/mimosm/cbdfb_receiver.h>
#include <gnuradio/mimosm/estimator.h>
#include <gnuradio/mimosm/irc.h>
#include <gnuradio/mimosm/kronecker_channel.h>
#include <gnuradio/mimosm/large_detector.h>
#include <gnuradio/mimosm/linear_detector.h>
#include <gnuradio/mimosm/mapper.h>
#include <gnuradio/mimosm/ml_detector.h>
#include <gnuradio/mimosm/robust_ml_detector.h>
#include <gnuradio/mimosm/sttc.h>
#include <gnuradio/mimosm/thp.h>

#include <cmath>
#include <cstdio>
#include <cstring>
#include <random>

using namespace gr::mimosm;

namespace {

constexpr double noise = 0.1;

std::vector<uint8_t> random_items(const port_group& group, size_t items)
{
    static std::mt19937 source(std::random_device{}());
    std::normal_distribution<float> normal(0, M_SQRT1_2);
    std::vector<uint8_t> bytes(items * group.item_size());
    const bool bits = group.type == port_group::item_type::bit;
    for (size_t i = 0; i < bytes.size(); i += bits ? 1 : sizeof(float)) {
        const float value = normal(source);
        if (bits)
            bytes[i] = value > 0 ? 1 : 0;
        else
            std::memcpy(&bytes[i], &value, sizeof value);
    }
    return bytes;
}

codebook::sptr smx(int n, const std::string& modulation)
{
    return codebook::make("smx-" + std::to_string(n) + "tx-" + modulation);
}

channel_stats::sptr eva(int n_tx, int n_rx)
{
    return channel_stats::make(n_tx, n_rx, 0.215, -0.304, 0, 100, "eva");
}

using block_ptr = std::shared_ptr<frame_block>;

struct family {
    const char* name;
    block_ptr (*make)(int antennas, int hold);
    bool holds;
};

std::vector<family> families()
{
    return {
        { "mapper, QPSK", [](int n, int) -> block_ptr { return mapper::make(smx(n, "qpsk")); },
          false },
        { "Jakes channel",
          [](int n, int hold) -> block_ptr {
              return kronecker_channel::make(channel_stats::make(n, n, {}, {}, 0, 1e-5), noise,
                                             hold);
          },
          true },
        { "MMSE, soft",
          [](int n, int hold) -> block_ptr {
              return linear_detector::make(smx(n, "16qam"), n, noise, hold, true);
          },
          true },
        { "ML of ESM, by receive antennas",
          [](int n, int hold) -> block_ptr {
              return ml_detector::make(codebook::make("esm-4tx8b"), n, noise, hold);
          },
          true },
        { "THP",
          [](int n, int hold) -> block_ptr { return thp_precoder::make(n, n, "16qam", hold); },
          true },
        { "K-best",
          [](int n, int hold) -> block_ptr {
              return kbest_detector::make(smx(n, "16qam"), n, noise, hold, true);
          },
          true },
        { "LMMSE, by receive antennas",
          [](int n, int) -> block_ptr {
              return lmmse_estimator::make(pilot_grid::lte(2), { eva(2, n) }, noise);
          },
          false },
        { "robust ML, by receive antennas",
          [](int n, int) -> block_ptr {
              return robust_ml_detector::make(smx(2, "qpsk"), pilot_grid::lte(2), { eva(2, n) },
                                              noise);
          },
          false },
        { "IRC",
          [](int n, int) -> block_ptr {
              return irc_receiver::make(pilot_grid::comb(1, 1024, 6), n, noise, 8);
          },
          false },
        { "CB-DFB, by receive antennas",
          [](int n, int) -> block_ptr {
              return cbdfb_receiver::make(codebook::make("sm-4tx-bpsk"), n);
          },
          false },
    };
}

} // namespace

std::vector<kernel> kernels()
{
    const auto esm = codebook::make("esm-4tx8b");
    const auto lte = pilot_grid::lte(2);
    return {
        { "mapper, ESM-4TX8b", [=] { return mapper::make(esm); }, true },
        { "channel, 4x4 flat Jakes",
          [] { return kronecker_channel::make(channel_stats::make(4, 4, {}, {}, 0, 1e-4), noise); },
          true },
        { "channel, 2x2 EVA",
          [] {
              return kronecker_channel::make(
                  channel_stats::make(2, 2, {}, {}, 0, 70, "eva", 30.72e6), noise);
          } },
        { "LMMSE, 2x2 LTE", [=] { return lmmse_estimator::make(lte, { eva(2, 2) }, noise); },
          true },
        { "THP, 4x4 16-QAM", [] { return thp_precoder::make(4, 4, "16qam"); }, true },
        { "robust ML, 2x2 QPSK LTE",
          [=] {
              return robust_ml_detector::make(smx(2, "qpsk"), lte, { eva(2, 2) }, noise, "robust",
                                              true);
          },
          true },
        { "IRC, window 8",
          [] { return irc_receiver::make(pilot_grid::comb(1, 1024, 6), 2, noise, 8); }, true },
        { "CB-DFB, 4x4 soft", [] { return cbdfb_receiver::make(codebook::make("sm-4tx-bpsk"), 4); },
          true },
        { "max-log, 2x2 16-QAM",
          [] { return ml_detector::make(smx(2, "16qam"), 2, noise, 1, true); } },
        { "ML, ESM-4TX8b", [=] { return ml_detector::make(esm, 4); } },
        { "MMSE, 2x2 16-QAM soft",
          [] { return linear_detector::make(smx(2, "16qam"), 2, noise, 1, true); } },
        { "K-best, 4x4 16-QAM soft",
          [] { return kbest_detector::make(smx(4, "16qam"), 4, noise, 1, true); } },
        { "EP, 4x4 16-QAM soft",
          [] { return ep_detector::make(smx(4, "16qam"), 4, noise, 1, true); } },
        { "trellis decoder, 8 states",
          [] { return sttc_decoder::make(trellis_code::make("qpsk-8-pcsi"), 1); }, false, 1632 },
    };
}

fed_block::fed_block(const std::shared_ptr<frame_block>& block, size_t uses)
{
    const auto& layout = block->layout();
    const size_t frames = std::max<size_t>(uses / layout.frame_uses, 1);
    d_uses = frames * layout.frame_uses;
    gr_vector_const_void_star feeds;
    for (const auto* groups : { &layout.inputs, &layout.outputs })
        for (const auto& group : *groups) {
            const size_t items = group.items_in(0, d_uses, layout.frame_uses);
            d_bytes += static_cast<double>(group.ports() * items * group.item_size()) /
                       static_cast<double>(d_uses);
            for (size_t port = 0; groups == &layout.inputs && port < group.ports(); port++) {
                auto& bytes = d_inputs.emplace_back(random_items(group, items));
                d_aligned.push_back(aligned(bytes.size() + group.item_size()));
                feeds.push_back(std::memcpy(d_aligned.back().data(), bytes.data(), bytes.size()));
            }
        }
    d_harness = std::make_unique<harness>(block, feeds, frames);
}

contender fed_block::timed(const std::string& name)
{
    return { name, d_uses, [this] { d_harness->run(); }, nullptr };
}

/* An odd size is compared with the power law through the powers of two on either side. */
void report_cliffs()
{
    std::printf("\nNanoseconds per channel use by antennas, and for odd ones the ratio to their "
                "neighbours' trend\n  %-32s %7s %13s %7s %13s %13s %7s   hold 7 over 8\n",
                "", "2", "3", "4", "5", "7", "8");
    for (const auto& [name, make, holds] : families()) {
        std::vector<fed_block> blocks;
        for (const int n : { 2, 3, 4, 5, 7, 8 })
            blocks.emplace_back(make(n, 1));
        for (int hold = 7; holds && hold <= 8; hold++)
            blocks.emplace_back(make(4, hold));
        std::vector<contender> sides;
        sides.reserve(blocks.size());
        for (auto& block : blocks)
            sides.push_back(block.timed());
        const auto t = best_times(sides, 3);
        const auto trend = [](double low, double high, double n) {
            return low * std::pow(high / low, std::log2(n));
        };
        std::printf("  %-32s %7.1f %7.1f %5.2f %7.1f %7.1f %5.2f %7.1f %5.2f %7.1f", name, t[0],
                    t[1], t[1] / trend(t[0], t[2], 1.5), t[2], t[3], t[3] / trend(t[2], t[5], 1.25),
                    t[4], t[4] / trend(t[2], t[5], 1.75), t[5]);
        if (holds)
            std::printf("   %.2f", t[6] / t[7]);
        std::printf("\n");
    }
}
