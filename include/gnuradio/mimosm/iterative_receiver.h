/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/channel_stats.h>
#include <gnuradio/mimosm/core/iterative_receiver.h>
#include <gnuradio/mimosm/frame_block.h>
#include <gnuradio/mimosm/ldpc_code.h>
#include <gnuradio/mimosm/pilot_grid.h>

namespace gr::mimosm {

/*!
 * \brief rx, csi → the data bits of an LDPC code, by passes of a detector and the decoder.
 *
 * With `weighted` a third input has the variances of the errors of csi. With `verdict` a second
 * output has a bit for each block, which is 1 if its checks hold.
 */
class MIMOSM_API iterative_receiver : public frame_block
{
public:
    using sptr = std::shared_ptr<iterative_receiver>;

    /*! \param detector "ml", "mmse-pic", "ep" or "kbest". See mimosm_iterative_config. */
    static sptr make(const codebook::sptr& codebook, const ldpc_code::sptr& code, int n_rx,
                     double noise_var, int64_t hold = 1, int passes = 4,
                     const std::string& detector = "ml", int iterations = 10, bool weighted = false,
                     bool verdict = false, bool per_stream = false,
                     const pilot_grid::sptr& grid = nullptr,
                     const channel_stats::sptr& stats = nullptr);

    void set_noise_var(double noise_var);

private:
    iterative_receiver(codebook::sptr codebook, ldpc_code::sptr code, pilot_grid::sptr grid,
                       port_layout layout, core_ptr<mimosm_iterative_receiver> core);
    void run(const buffers& io, size_t frames) override;
    void skip(const buffers& io, size_t uses) override;
    void restart() override { mimosm_iterative_receiver_reset(d_core.get()); }

    codebook::sptr d_codebook;
    ldpc_code::sptr d_code;
    pilot_grid::sptr d_grid;
    core_ptr<mimosm_iterative_receiver> d_core;
};

} // namespace gr::mimosm
