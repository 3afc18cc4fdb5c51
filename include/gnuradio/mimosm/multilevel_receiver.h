/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/frame_block.h>
#include <gnuradio/mimosm/multilevel_code.h>

namespace gr::mimosm {

/*!
 * \brief rx, csi → the data bits of a multilevel code.
 *
 * With `weighted` a third input has the variances of the errors of csi. With `verdict` a second
 * output has a bit for each block, which is 1 if its checks hold.
 */
class MIMOSM_API multilevel_receiver : public frame_block
{
public:
    using sptr = std::shared_ptr<multilevel_receiver>;

    static sptr make(const multilevel_code::sptr& code, int n_rx, double noise_var,
                     int64_t hold = 1, int iterations = 40, bool weighted = false,
                     bool verdict = false);

    void set_noise_var(double noise_var);

private:
    multilevel_receiver(multilevel_code::sptr code, port_layout layout,
                        core_ptr<mimosm_multilevel_receiver> core);
    void run(const buffers& io, size_t frames) override;
    void skip(const buffers& io, size_t uses) override;
    void restart() override { mimosm_multilevel_receiver_reset(d_core.get()); }

    multilevel_code::sptr d_code;
    core_ptr<mimosm_multilevel_receiver> d_core;
};

} // namespace gr::mimosm
