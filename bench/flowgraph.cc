/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The main blocks inside a flowgraph, beside a block with their ports that does nothing. Vector
 * sources feed both, and null sinks drain them. */
#include "kernels.h"
#include <gnuradio/blocks/null_sink.h>
#include <gnuradio/blocks/vector_source.h>
#include <gnuradio/top_block.h>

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

/* It takes and gives whole frames, and touches no item. */
class idle_block : public gr::block
{
public:
    explicit idle_block(const frame_block& like)
        : block("idle", like.input_signature(), like.output_signature()),
          d_in(items_by_port(like.layout().inputs)),
          d_out(items_by_port(like.layout().outputs))
    {
        set_output_multiple(like.output_multiple());
        set_relative_rate(like.relative_rate());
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

} // namespace

void report_flowgraphs()
{
    std::printf("\nIn a flowgraph, ns per channel use: %9s %9s %9s   speed over the slower\n",
                "block", "idle", "kernel");
    for (const auto& [name, make, is_main, counted] : kernels()) {
        if (!is_main)
            continue;
        const auto like = make();
        fed_block fed(like);
        double ours = INFINITY, idle = INFINITY, alone = INFINITY;
        for (int round = 0; round < 5; round++) {
            ours = std::min(ours, time_in_flowgraph(make(), like->layout(), fed));
            idle = std::min(idle, time_in_flowgraph(gnuradio::make_block_sptr<idle_block>(*like),
                                                    like->layout(), fed));
            alone = std::min(alone, best_times({ fed.timed() }, 1)[0]);
        }
        const double share = std::max(idle, alone) / ours;
        std::printf("  %-33s %9.2f %9.2f %9.2f   %4.0f%%    target 70%%: %s\n", name.c_str(), ours,
                    idle, alone, 100 * share, share >= 0.7 ? "met" : "MISSED");
    }
}
