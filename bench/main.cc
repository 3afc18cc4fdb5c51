/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Times our kernels and their peers on one core. The two sides take turns, and each keeps its best
 * round, so that other load on the machine favours neither. */
#include "kernels.h"
#include <gnuradio/mimosm/bit_source.h>
#include <gnuradio/mimosm/mapper.h>

#include <sched.h>

#include <chrono>
#include <cmath>
#include <cstdio>

using namespace gr::mimosm;

transmitter::transmitter(const std::string& codebook_name, size_t codewords)
    : bits(bit_source::make(), {}, codewords * codebook::make(codebook_name)->bits()),
      symbols(mapper::make(codebook::make(codebook_name)), bits.outputs(), codewords)
{
}

double transmitter::error_rate(const harness& receiver) const
{
    const bool soft = receiver.main_output().type == port_group::item_type::real;
    double errors = 0;
    for (size_t i = 0; i < bits.frames(); i++) {
        const bool one =
            soft ? receiver.output<float>(0)[i] > 0 : receiver.output<uint8_t>(0)[i] != 0;
        errors += one != (bits.output<uint8_t>(0)[i] != 0) ? 1 : 0;
    }
    return errors / static_cast<double>(bits.frames());
}

namespace {

constexpr std::chrono::milliseconds round_time(40);

double nanoseconds_per_item(const contender& side)
{
    using clock = std::chrono::steady_clock;
    const auto start = clock::now();
    size_t items = 0;
    for (; clock::now() - start < round_time; items += side.items)
        side.run();
    return std::chrono::duration<double, std::nano>(clock::now() - start).count() /
           static_cast<double>(items);
}

void report(const comparison& pair, double target_share)
{
    const auto times = best_times({ pair.ours, pair.peer });
    const double ours = times[0], peer = times[1];
    std::printf("\n  %-44s %10.2f ns   %s %.4f\n", pair.ours.name.c_str(), ours,
                pair.checked.c_str(), pair.ours.check());
    std::printf("  %-44s %10.2f ns   %s %.4f\n", pair.peer.name.c_str(), peer, pair.checked.c_str(),
                pair.peer.check());
    const bool cost = pair.kind == goal::cost;
    const double ratio = cost ? ours / peer : peer / ours;
    const double target = pair.target * (cost ? 1 : target_share);
    std::printf("  %-44s %10.*f x", cost ? "cost" : "ratio", cost || ratio < 5 ? 2 : 0, ratio);
    if (target > 0)
        std::printf("    target %s%g x: %s", cost ? "at most " : "", target,
                    (cost ? ratio <= target : ratio >= target) ? "met" : "MISSED");
    std::printf("\n");
}

void stay_on_one_core()
{
    cpu_set_t cores;
    CPU_ZERO(&cores);
    CPU_SET(sched_getcpu(), &cores);
    sched_setaffinity(0, sizeof cores, &cores);
}

} // namespace

std::vector<double> best_times(const std::vector<contender>& sides, int rounds)
{
    std::vector<double> best(sides.size(), INFINITY);
    for (int round = 0; round < rounds; round++)
        for (size_t i = 0; i < sides.size(); i++)
            best[i] = std::min(best[i], nanoseconds_per_item(sides[i]));
    return best;
}

int main(int argc, char** argv)
try {
    const std::string wanted = argc > 1 ? argv[1] : "";
    const std::string in_use = isa();
    if (wanted.empty() || wanted == "flowgraph")
        report_flowgraphs();
    stay_on_one_core();
    if (wanted.empty() || wanted == "peak")
        report_peak_shares();
    if (wanted.empty() || wanted == "cliffs")
        report_cliffs();
    if (wanted == "flowgraph" || wanted == "peak" || wanted == "cliffs")
        return 0;
    std::printf(
        "\nTime per vector on one core, with a new channel matrix for each. Instruction set: %s\n",
        in_use.c_str());
    std::string names;
    bool found = false;
    for (const auto& subject :
         { detection_comparisons(), decoding_comparisons(), channel_comparisons(),
           frame_comparisons(), estimation_comparisons(), pilot_free_comparisons(),
           precoding_comparisons(), interference_comparisons(), trellis_comparisons(),
           ldpc_comparisons() }) {
        for (const auto& pair : subject) {
            names += "\n  " + pair.ours.name;
            if (pair.ours.name.find(wanted) == std::string::npos)
                continue;
            found = true;
            report(pair, in_use == "avx512" ? 1 : in_use == "avx2" ? 0.5 : 0);
        }
    }
    if (!found)
        throw std::invalid_argument("the argument must be flowgraph, peak, cliffs, modem, sweep, "
                                    "or part of one of these names:" +
                                    names);
    return 0;
} catch (const std::exception& error) {
    (void)std::fprintf(stderr, "bench: %s\n", error.what());
    return 2;
}
