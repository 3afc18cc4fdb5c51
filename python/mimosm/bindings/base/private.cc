/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the module's own Python and its tests use, and users do not. */
#include "calls.h"
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm::bindings {

namespace {

/* GNU Radio's delay lives in its input's buffer, and so is lost at unlock(). */
class delay : public frame_block
{
public:
    delay(size_t antennas, size_t samples)
        : frame_block("delay", { { port_group::signals("in", 1, antennas) },
                                 { port_group::signals("out", 1, antennas) } }),
          d_rings(antennas, std::vector<gr_complex>(std::max<size_t>(samples, 1)))
    {
    }

private:
    void run(const buffers& io, size_t frames) override
    {
        for (size_t a = 0; a < d_rings.size(); a++) {
            auto& ring = d_rings[a];
            const gr_complex* in = io.in<gr_complex>()[a];
            gr_complex* out = io.out<gr_complex>()[a];
            const size_t length = ring.size(), held = std::min(frames, length);
            for (size_t i = 0, at = clock() % length; i < held;
                 i++, at = at + 1 < length ? at + 1 : 0)
                out[i] = ring[at];
            std::copy(in, in + frames - held, out + held);
            for (size_t i = frames - held, at = (clock() + i) % length; i < frames;
                 i++, at = at + 1 < length ? at + 1 : 0)
                ring[at] = in[i];
        }
    }

    void restart() override
    {
        for (auto& ring : d_rings)
            std::fill(ring.begin(), ring.end(), 0);
    }

    std::vector<std::vector<gr_complex>> d_rings;
};

py::list groups_of(const std::vector<port_group>& groups)
{
    using namespace py::literals;
    py::list list;
    for (const auto& group : groups)
        list.append(py::dict(
            "name"_a = group.name, "ports"_a = group.ports(), "antennas"_a = group.antennas,
            "items"_a = group.items, "bits"_a = group.type == port_group::item_type::bit,
            "held"_a = group.when != port_group::timing::each_frame,
            "at_end"_a = group.when == port_group::timing::period_end, "period"_a = group.period));
    return list;
}

py::object layout_of(const py::args& arguments)
{
    using namespace py::literals;
    const auto& layout = arguments[0].cast<const frame_block*>()->layout();
    return py::dict("inputs"_a = groups_of(layout.inputs), "outputs"_a = groups_of(layout.outputs),
                    "frame_uses"_a = layout.frame_uses, "lookahead"_a = layout.lookahead,
                    "realigns"_a = layout.realigns);
}

py::object make_delay(const py::args& arguments)
{
    return py::cast(std::shared_ptr<frame_block>(
        std::make_shared<delay>(arguments[0].cast<size_t>(), arguments[1].cast<size_t>())));
}

py::object count_owners(const py::args& arguments)
{
    return py::int_(arguments[0].cast<basic_block_sptr>().use_count());
}

} // namespace

void bind_private(py::module_& module)
{
    module.attr("_layout") = py::cpp_function(layout_of);
    module.attr("_owners") = py::cpp_function(count_owners);
    module.attr("_delay") = py::cpp_function(make_delay);
}

} // namespace gr::mimosm::bindings
