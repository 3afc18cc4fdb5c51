/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Blocks on their own, fed with noise. The time of these does not depend on the data. */
#pragma once

#include "bench.h"

using block_maker = std::function<std::shared_ptr<gr::mimosm::frame_block>()>;

struct kernel {
    std::string name;
    block_maker make;
    bool is_main = false;
    size_t counted = 128; // channel uses that fill all lanes
};

/* Each at the size of its benchmark. */
std::vector<kernel> kernels();

/* A block with random inputs, for about `uses` channel uses per call. */
class fed_block
{
public:
    explicit fed_block(const std::shared_ptr<gr::mimosm::frame_block>& block, size_t uses = batch);

    const std::vector<std::vector<uint8_t>>& inputs() const { return d_inputs; }
    size_t uses() const { return d_uses; }
    /* Read and written, per channel use. */
    double bytes() const { return d_bytes; }
    contender timed(const std::string& name = "");

private:
    size_t d_uses;
    double d_bytes = 0;
    std::vector<std::vector<uint8_t>> d_inputs;
    std::vector<aligned_bytes> d_aligned;
    std::unique_ptr<harness> d_harness;
};

/* The best of some rounds for each side, in nanoseconds per item. They take turns. */
std::vector<double> best_times(const std::vector<contender>& sides, int rounds = 15);

void report_peak_shares();
void report_cliffs();
void report_flowgraphs();
