/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/error_rate.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*!
 * \brief sent bits, received bits → bit error rate, codeword error rate.
 *
 * Every `period` codewords it outputs the rates over the last `window` periods, or since the
 * start if that is 0. The message port "rates" gets the same as a dictionary with the keys "ber"
 * and "cer". All outputs may stay unconnected.
 */
class MIMOSM_API error_rate : public frame_block
{
public:
    using sptr = std::shared_ptr<error_rate>;

    static sptr make(int bits_per_codeword = 1, int64_t period = 10000, int window = 0);

    /*! The totals since the start, an unfinished period included. */
    mimosm_error_counts counts() const;

private:
    error_rate(const mimosm_error_rate_config& config, core_ptr<mimosm_error_rate> core);
    void run(const buffers& io, size_t frames) override;
    void restart() override { mimosm_error_rate_reset(d_core.get()); }
    void resume() override {} // the counts and their periods go on

    core_ptr<mimosm_error_rate> d_core;
    pmt::pmt_t d_port = pmt::intern("rates");
    std::vector<float> d_spare; // stands in for unconnected outputs
};

} // namespace gr::mimosm
