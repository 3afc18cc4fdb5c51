/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a block in a flowgraph can see to be wrong with its inputs. It says each thing once. */
#pragma once

#include <gnuradio/mimosm/frame_block.h>

#include <chrono>

namespace gr::mimosm {

/* All is called with the block's lock held. */
class input_checks
{
public:
    explicit input_checks(frame_block& block) : d_block(block) {}

    /* At each start. */
    void begin();
    /* Before each call, with the items that it waits for. False if the block must end. */
    bool may_go_on(const gr_vector_int& required);
    bool failed() const { return d_failed; }
    void look_at_bits(size_t port, const void* items, size_t count);

    /* What input 0 said of itself, if it has matrices. */
    const std::optional<csi_format>& first_input_format() const { return d_first; }

private:
    using clock = std::chrono::steady_clock;

    bool matrices_have_come() const;
    void check_matrices();
    void watch_for_stall(const gr_vector_int& required);
    void report(const std::string& message, bool ends);

    frame_block& d_block;
    std::optional<csi_format> d_first;
    bool d_unchecked = false, d_failed = false;
    bool d_warned_of_bytes = false, d_warned_of_channel = false;
    std::string d_reported;

    std::string d_suspicion; /* what to say if this input and input 0 get stuck */
    size_t d_suspect = 0;
    uint64_t d_progress = 0;
    clock::time_point d_moved;
};

/* A warning if every channel before `block` is drawn anew within `items` of its first input. */
std::optional<std::string> unsteady_channel(const gr::block& block, size_t items);

} // namespace gr::mimosm
