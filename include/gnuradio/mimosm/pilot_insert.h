/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/pilot_insert.h>
#include <gnuradio/mimosm/frame_block.h>
#include <gnuradio/mimosm/pilot_grid.h>

namespace gr::mimosm {

/*! \brief tx (data) → tx (whole frames). A tag on a frame's first data item goes to its start. */
class MIMOSM_API pilot_insert : public frame_block
{
public:
    using sptr = std::shared_ptr<pilot_insert>;

    static sptr make(const pilot_grid::sptr& grid);

private:
    pilot_insert(const pilot_grid::sptr& grid, core_ptr<mimosm_pilot_insert> core);
    void run(const buffers& io, size_t frames) override;

    pilot_grid::sptr d_grid;
    core_ptr<mimosm_pilot_insert> d_core;
};

} // namespace gr::mimosm
