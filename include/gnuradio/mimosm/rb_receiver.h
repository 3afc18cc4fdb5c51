/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/rb_receiver.h>
#include <gnuradio/mimosm/frame_block.h>
#include <gnuradio/mimosm/pilot_grid.h>

namespace gr::mimosm {

/*! \brief rx (whole frames), each frame's precoder → symbols, their variances. */
class MIMOSM_API rb_receiver : public frame_block
{
public:
    using sptr = std::shared_ptr<rb_receiver>;

    /*! \param method "mrc", "irc", "irc-dl", "ls-c" or "lmmse-c" */
    static sptr make(const pilot_grid::sptr& grid, const pilot_grid::sptr& neighbour, int n_rx,
                     double noise_var, const std::string& method = "irc-dl",
                     double interferer_var = 1, int width = 12);

    void set_noise_var(double noise_var);
    void set_interferer_var(double interferer_var);

private:
    rb_receiver(pilot_grid::sptr grid, pilot_grid::sptr neighbour, const mimosm_rb_config& config,
                core_ptr<mimosm_rb_receiver> core);
    void run(const buffers& io, size_t frames) override;

    pilot_grid::sptr d_grid, d_neighbour;
    mimosm_rb_config d_config;
    core_ptr<mimosm_rb_receiver> d_core;
};

} // namespace gr::mimosm
