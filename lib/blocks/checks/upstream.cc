/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "checks/upstream.h"
#include <gnuradio/block_detail.h>
#include <gnuradio/blocks/repeat.h>
#include <gnuradio/buffer_reader.h>
#include <gnuradio/mimosm/ofdm_demodulator.h>
#include <gnuradio/sync_block.h>

#include <algorithm>
#include <cmath>

namespace gr::mimosm {

namespace {

bool is_named(const gr::block& block, std::initializer_list<const char*> beginnings)
{
    return std::any_of(beginnings.begin(), beginnings.end(),
                       [&](const char* name) { return block.name().rfind(name, 0) == 0; });
}

/* Other blocks may state a rate that is only a hint, and those in Python state none. */
double inputs_per_output(const gr::block& block)
{
    static const std::vector<std::string> exact{ "copy",        "delay",       "skiphead",
                                                 "impairments", "keep_m_in_n", "keep_one_in_n" };
    if (const auto* repeat = dynamic_cast<const blocks::repeat*>(&block))
        return 1.0 / repeat->interpolation(); // in 3.10.12 it states a rate of 1
    const bool known = dynamic_cast<const sync_block*>(&block) ||
                       std::count(exact.begin(), exact.end(), block.name());
    return known ? 1 / block.relative_rate() : NAN;
}

bool is_plain(const gr::block& block)
{
    return is_named(block, { "copy", "head", "throttle", "repeat", "keep_one_in_n", "add_", "sub_",
                             "multiply_const" });
}

const port_group& output_of(const frame_block& block, const buffer_sptr& buffer)
{
    size_t port = 0;
    for (const auto& group : block.layout().outputs) {
        for (const size_t end = port + group.ports(); port < end; port++)
            if (block.detail()->output(static_cast<unsigned>(port)) == buffer)
                return group;
    }
    return block.layout().outputs[0];
}

/* NOLINTBEGIN(misc-no-recursion): a flowgraph has no loop */
class tracer
{
public:
    /* `items` pass this input for each one of the first. */
    void follow(const gr::block& block, size_t port, double items, route way)
    {
        const auto buffer = block.detail()->input(static_cast<unsigned>(port))->buffer();
        const auto source = buffer->link();
        const auto* own = dynamic_cast<const frame_block*>(source.get());
        way.shared |= buffer->nreaders() > 1;
        if (!d_has_first && (own || !source->detail()->ninputs())) {
            d_has_first = true;
            d_found.first = way;
            d_found.first_items = items;
        }
        if (!is_new(source.get(), own ? &output_of(*own, buffer) : nullptr, items))
            return;
        if (own)
            return follow_own(*own, output_of(*own, buffer), items, way);
        way.plain &= is_plain(*source);
        for (int input = 0; input < source->detail()->ninputs(); input++)
            follow(*source, input, items * inputs_per_output(*source), way);
    }

    lineage take() { return std::move(d_found); }

private:
    struct visit {
        const gr::block* block;
        const port_group* output;
        double items;
    };

    bool is_new(const gr::block* block, const port_group* output, double items)
    {
        for (const auto& seen : d_visits)
            if (seen.block == block && seen.output == output &&
                (same_rate(seen.items, items) || (std::isnan(seen.items) && std::isnan(items))))
                return false;
        d_visits.push_back({ block, output, items });
        return true;
    }

    void follow_own(const frame_block& block, const port_group& output, double items, route way)
    {
        way.block = &block;
        way.output = &output;
        way.uses = items / items_per_use(block, output);
        d_found.routes.push_back(way);
        if (const auto* demodulator = dynamic_cast<const ofdm_demodulator*>(&block))
            way.demodulator = demodulator;
        size_t port = 0;
        for (const auto& input : block.layout().inputs) {
            route next = way;
            if (input.is_matrix() && !block.layout().inputs[0].is_matrix()) {
                next.reader = &block;
                next.reader_input = &input;
            }
            follow(block, port, way.uses * items_per_use(block, input), next);
            port += input.ports();
        }
    }

    lineage d_found;
    bool d_has_first = false;
    std::vector<visit> d_visits;
};
/* NOLINTEND(misc-no-recursion) */

} // namespace

lineage trace_back(const gr::block& block, size_t port)
{
    tracer walk;
    walk.follow(block, port, 1, {});
    return walk.take();
}

double items_per_use(const frame_block& block, const port_group& group)
{
    const uint64_t uses =
        group.when == port_group::timing::each_frame ? block.layout().frame_uses : group.period;
    return uses ? static_cast<double>(group.items) / static_cast<double>(uses) : 0;
}

/* Holds of up to 2³¹ must differ by one. */
bool same_rate(double first, double second)
{
    return first == second || std::abs(first - second) < 1e-12 * std::min(first, second);
}

} // namespace gr::mimosm
