/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/pilot_insert.h>

namespace gr::mimosm {

namespace {

frame_block::port_layout insert_ports(const pilot_grid& grid)
{
    frame_block::port_layout layout{ { port_group::signals("data", grid.n_data(), grid.n_tx()) },
                                     { port_group::signals("tx", grid.size(), grid.n_tx()) },
                                     grid.n_data() };
    layout.tag_offsets.assign(grid.values().data_elements,
                              grid.values().data_elements + grid.n_data());
    layout.tag_offsets[0] = 0;
    return layout;
}

} // namespace

pilot_insert::sptr pilot_insert::make(const pilot_grid::sptr& grid)
{
    auto core = core_create(mimosm_pilot_insert_create, mimosm_pilot_insert_destroy, core_of(grid));
    return sptr(new pilot_insert(grid, std::move(core)));
}

pilot_insert::pilot_insert(const pilot_grid::sptr& grid, core_ptr<mimosm_pilot_insert> core)
    : frame_block("pilot_insert", insert_ports(*grid)), d_grid(grid), d_core(std::move(core))
{
}

void pilot_insert::run(const buffers& io, size_t frames)
{
    mimosm_pilot_insert_process(d_core.get(), io.in<gr_complex>(), io.out<gr_complex>(), frames);
}

} // namespace gr::mimosm
