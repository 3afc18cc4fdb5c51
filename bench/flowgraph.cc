/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The main blocks inside a flowgraph, beside a block with their ports that does nothing. Vector
 * sources feed both, and null sinks drain them. */
#include "kernels.h"
#include <gnuradio/blocks/null_sink.h>
#include <gnuradio/blocks/vector_source.h>
#include <gnuradio/top_block.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <cstring>
#include <thread>

using namespace gr::mimosm;

namespace {

std::vector<size_t> items_by_port(const std::vector<port_group>& groups)
{
    std::vector<size_t> items;
    for (const auto& group : groups)
        items.insert(items.end(), group.ports(), group.items);
    return items;
}

/* It takes and gives whole frames, and touches no item. Its buffers are GNU Radio's, or as large as
 * those that the other block asks for. */
class idle_block : public gr::block
{
public:
    idle_block(frame_block& like, bool same_buffers)
        : block("idle", like.input_signature(), like.output_signature()),
          d_in(items_by_port(like.layout().inputs)),
          d_out(items_by_port(like.layout().outputs))
    {
        set_output_multiple(like.output_multiple());
        set_relative_rate(d_out[0], *std::max_element(d_in.begin(), d_in.end()));
        if (!same_buffers)
            return;
        set_relative_rate(like.relative_rate());
        for (size_t port = 0; port < d_out.size(); port++)
            set_min_output_buffer(static_cast<int>(port), like.min_output_buffer(port));
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        std::copy(d_in.begin(), d_in.end(), required.begin());
    }

    int general_work(int noutput_items, gr_vector_int& available,
                     gr_vector_const_void_star& /*inputs*/,
                     gr_vector_void_star& /*outputs*/) override
    {
        size_t frames = noutput_items / output_multiple();
        for (size_t port = 0; port < d_in.size(); port++)
            frames = std::min(frames, available[port] / d_in[port]);
        for (size_t port = 0; port < d_in.size(); port++)
            consume(static_cast<int>(port), static_cast<int>(frames * d_in[port]));
        for (size_t port = 0; port < d_out.size(); port++)
            produce(static_cast<int>(port), static_cast<int>(frames * d_out[port]));
        return WORK_CALLED_PRODUCE;
    }

private:
    std::vector<size_t> d_in, d_out;
};

template <typename T>
gr::block_sptr repeating(const std::vector<uint8_t>& bytes, size_t item_size)
{
    std::vector<T> values(bytes.size() / sizeof(T));
    std::memcpy(static_cast<void*>(values.data()), bytes.data(), bytes.size());
    return gr::blocks::vector_source<T>::make(values, true, item_size / sizeof(T));
}

/* Nanoseconds per channel use. */
double time_in_flowgraph(const gr::block_sptr& block, const frame_block::port_layout& layout,
                         const fed_block& fed)
{
    const auto graph = gr::make_top_block("bench");
    for (int port = 0; port < block->input_signature()->max_streams(); port++) {
        const size_t size = block->input_signature()->sizeof_stream_item(port);
        const auto& bytes = fed.inputs()[port];
        graph->connect(size == 1 ? repeating<uint8_t>(bytes, size)
                                 : repeating<gr_complex>(bytes, size),
                       0, block, port);
    }
    for (int port = 0; port < block->output_signature()->max_streams(); port++)
        graph->connect(
            block, port,
            gr::blocks::null_sink::make(block->output_signature()->sizeof_stream_item(port)), 0);
    graph->start();
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
    const auto start = std::chrono::steady_clock::now();
    const uint64_t before = block->nitems_read(0);
    std::this_thread::sleep_for(std::chrono::milliseconds(200));
    const auto items = static_cast<double>(block->nitems_read(0) - before);
    const std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;
    graph->stop();
    graph->wait();
    return time.count() / items * static_cast<double>(layout.inputs[0].items) /
           static_cast<double>(layout.frame_uses);
}

/* The threads' places on the cores differ by the round, so the best round is mere luck. */
double median(std::vector<double> times)
{
    std::sort(times.begin(), times.end());
    return times[times.size() / 2];
}

} // namespace

void report_flowgraphs()
{
    std::printf("\nIn a flowgraph, ns per channel use, and the speed over the slower of the kernel "
                "and an idle block\n"
                "%-35s %8s %8s %14s %22s\n",
                "", "block", "kernel", "idle", "idle, same buffers");
    for (const auto& [name, make, is_main, counted] : kernels()) {
        if (!is_main)
            continue;
        const auto like = make();
        fed_block fed(like);
        std::array<std::vector<double>, 3> times;
        double alone = INFINITY;
        for (int round = 0; round < 11; round++) {
            const std::array<gr::block_sptr, 3> blocks{ make(),
                                                        std::make_shared<idle_block>(*like, false),
                                                        std::make_shared<idle_block>(*like, true) };
            for (size_t i = 0; i < blocks.size(); i++)
                times[i].push_back(time_in_flowgraph(blocks[i], like->layout(), fed));
            alone = std::min(alone, best_times({ fed.timed() }, 1)[0]);
        }
        const double ours = median(times[0]), idle = median(times[1]), roomy = median(times[2]);
        const double share = std::max(idle, alone) / ours;
        std::printf(
            "  %-33s %8.2f %8.2f %8.2f %4.0f%% %16.2f %4.0f%%    target 70%% of the first: %s\n",
            name.c_str(), ours, alone, idle, 100 * share, roomy,
            100 * std::max(roomy, alone) / ours, share >= 0.7 ? "met" : "MISSED");
    }
}
