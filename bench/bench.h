/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/frame_block.h>

#include <functional>
#include <numeric>

/* One side of a comparison. */
struct contender {
    std::string name;
    size_t items;                  // vectors or samples per call of `run`
    std::function<void()> run;     // the timed work, with its input ready
    std::function<double()> check; // a figure that both sides should agree on
};

enum class goal {
    speed, // the peer's time over ours, at least the target with AVX-512 and half that with AVX2
    cost,  // our time over the peer's, at most the target
};

struct comparison {
    std::string checked; // what `check` returns
    double target;       // for the ratio; 0 is none
    contender ours, peer;
    goal kind = goal::speed;
};

std::vector<comparison> detection_comparisons();
std::vector<comparison> decoding_comparisons();
std::vector<comparison> channel_comparisons();
std::vector<comparison> frame_comparisons();
std::vector<comparison> estimation_comparisons();
std::vector<comparison> pilot_free_comparisons();
std::vector<comparison> precoding_comparisons();
std::vector<comparison> interference_comparisons();
std::vector<comparison> trellis_comparisons();
std::vector<comparison> ldpc_comparisons();

/* Vectors per call: about what the scheduler hands to a block. */
constexpr size_t batch = 4096;

/* The scheduler's buffers start on a cache line too. */
struct alignas(64) cache_line {
    char bytes[64];
};
using aligned_bytes = std::vector<cache_line>;
inline aligned_bytes aligned(size_t bytes) { return aligned_bytes(bytes / sizeof(cache_line) + 1); }

inline gr_vector_const_void_star joined(gr_vector_const_void_star ports,
                                        const gr_vector_const_void_star& more)
{
    ports.insert(ports.end(), more.begin(), more.end());
    return ports;
}

/* A block with an array for each port. */
class harness
{
public:
    /* `feeds` are the arrays of the inputs, in port order. They must outlive the harness. */
    harness(std::shared_ptr<gr::mimosm::frame_block> block, gr_vector_const_void_star feeds,
            size_t frames)
        : d_block(std::move(block)), d_inputs(std::move(feeds)), d_frames(frames)
    {
        const auto size = d_block->plan_frames(frames);
        for (size_t g = 0; g < size.output_items.size(); g++) {
            const auto& group = d_block->layout().outputs[g];
            for (size_t port = 0; port < group.ports(); port++) {
                d_storage.push_back(aligned((size.output_items[g] + 1) * group.item_size()));
                d_outputs.push_back(d_storage.back().data());
            }
        }
        run();
    }

    void run() { d_block->process(d_block->plan_frames(d_frames), d_inputs, d_outputs); }

    gr_vector_const_void_star outputs() const { return { d_outputs.begin(), d_outputs.end() }; }

    const gr::mimosm::port_group& main_output() const { return d_block->layout().outputs[0]; }
    size_t frames() const { return d_frames; }

    template <typename T>
    const T* output(size_t port) const
    {
        return static_cast<const T*>(d_outputs[port]);
    }

private:
    std::shared_ptr<gr::mimosm::frame_block> d_block;
    gr_vector_const_void_star d_inputs;
    size_t d_frames;
    std::vector<aligned_bytes> d_storage;
    gr_vector_void_star d_outputs;
};

inline double mean_power(const gr_complex* samples, size_t count)
{
    return std::accumulate(samples, samples + count, 0.0,
                           [](double sum, gr_complex x) { return sum + std::norm(x); }) /
           static_cast<double>(count);
}

/* Random bits through a mapper. */
struct transmitter {
    explicit transmitter(const std::string& codebook_name, size_t codewords = batch);

    /* Of the bits or soft bits on a receiver's first port. */
    double error_rate(const harness& receiver) const;

    harness bits, symbols;
};

/* A receiver, checked by its error rate. `sent` must keep the receiver's inputs alive too. */
inline contender counted(const std::string& name, size_t items,
                         const std::shared_ptr<const transmitter>& sent,
                         const std::shared_ptr<harness>& receiver)
{
    return { name, items, [receiver] { receiver->run(); },
             [=] { return sent->error_rate(*receiver); } };
}
