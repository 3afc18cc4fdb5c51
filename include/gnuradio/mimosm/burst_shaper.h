/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/burst_shaping.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*!
 * \brief tx (bursts) → tx, as a radio's sink takes it. See mimosm_burst_shaper_config.
 *
 * On the first port, each burst with its silence has the tags tx_sob, tx_eob and `length_tag`.
 */
class MIMOSM_API burst_shaper : public frame_block
{
public:
    using sptr = std::shared_ptr<burst_shaper>;

    static sptr make(int n_tx, int length, double backoff_db = 12, int padding = 64,
                     const std::string& length_tag = "packet_len");

    void set_backoff_db(double backoff_db);

private:
    burst_shaper(const mimosm_burst_shaper_config& config, const std::string& length_tag,
                 core_ptr<mimosm_burst_shaper> core);
    void run(const buffers& io, size_t frames) override;

    pmt::pmt_t d_length_key; // null for none
    core_ptr<mimosm_burst_shaper> d_core;
};

} // namespace gr::mimosm
