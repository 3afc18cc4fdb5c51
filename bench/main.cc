/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Times our kernels and their peers on one core. The two sides take turns, and each keeps its best
 * round, so that other load on the machine favours neither. */
#include "bench.h"
#include <gnuradio/mimosm/bit_source.h>
#include <gnuradio/mimosm/mapper.h>

#include <sched.h>

#include <chrono>
#include <cmath>
#include <cstdio>

using namespace gr::mimosm;

transmitter::transmitter(const std::string& codebook_name)
    : bits(bit_source::make(), {}, batch * codebook::make(codebook_name)->bits()),
      symbols(mapper::make(codebook::make(codebook_name)), bits.outputs(), batch)
{
}

namespace {

constexpr int rounds = 15;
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
    double ours = INFINITY, peer = INFINITY;
    for (int round = 0; round < rounds; round++) {
        ours = std::min(ours, nanoseconds_per_item(pair.ours));
        peer = std::min(peer, nanoseconds_per_item(pair.peer));
    }
    std::printf("\n  %-44s %10.2f ns   %s %.3f\n", pair.ours.name.c_str(), ours,
                pair.checked.c_str(), pair.ours.check());
    std::printf("  %-44s %10.2f ns   %s %.3f\n", pair.peer.name.c_str(), peer, pair.checked.c_str(),
                pair.peer.check());
    std::printf("  %-44s %10.0f x", "ratio", peer / ours);
    const double target = pair.target * target_share;
    if (target > 0)
        std::printf("    target %.0f x: %s", target, peer / ours >= target ? "met" : "MISSED");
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

int main(int argc, char** argv)
try {
    const std::string wanted = argc > 1 ? argv[1] : "";
    const std::string in_use = isa();
    stay_on_one_core();
    std::printf(
        "Time per vector on one core, with a new channel matrix for each. Instruction set: %s\n",
        in_use.c_str());
    std::string names;
    bool found = false;
    for (const auto& subject : { detection_comparisons(), channel_comparisons() }) {
        for (const auto& pair : subject) {
            names += "\n  " + pair.ours.name;
            if (pair.ours.name.find(wanted) == std::string::npos)
                continue;
            found = true;
            report(pair, in_use == "avx512" ? 1 : in_use == "avx2" ? 0.5 : 0);
        }
    }
    if (!found)
        throw std::invalid_argument("the argument must be part of one of these names:" + names);
    return 0;
} catch (const std::exception& error) {
    (void)std::fprintf(stderr, "bench: %s\n", error.what());
    return 2;
}
