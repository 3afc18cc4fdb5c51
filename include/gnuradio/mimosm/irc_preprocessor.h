/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/irc_preprocessor.h>
#include <gnuradio/mimosm/frame_block.h>
#include <gnuradio/mimosm/pilot_grid.h>

namespace gr::mimosm {

/*! \brief rx, csi (both for every element) → the same for fewer antennas, and each frame's word. */
class MIMOSM_API irc_preprocessor : public frame_block
{
public:
    using sptr = std::shared_ptr<irc_preprocessor>;

    /*! \param words each [n_rx][outputs]; none is channel feedback */
    static sptr make(const pilot_grid::sptr& grid, int n_rx, double noise_var, int outputs = 2,
                     const std::vector<complex_matrix>& words = {});

    void set_noise_var(double noise_var);

private:
    irc_preprocessor(pilot_grid::sptr grid, int n_rx, int outputs,
                     core_ptr<mimosm_irc_preprocessor> core);
    void run(const buffers& io, size_t frames) override;

    pilot_grid::sptr d_grid;
    core_ptr<mimosm_irc_preprocessor> d_core;
};

} // namespace gr::mimosm
