/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/buffered_block.h>
#include <gnuradio/mimosm/core/impairments.h>

#include <deque>

namespace gr::mimosm {

/*!
 * \brief rx → rx, as real radios would have it. See core/impairments.h.
 *
 * Like a UHD source, it tags rx_time at the start and after lost samples, if it loses any.
 */
class MIMOSM_API impairments : public buffered_block
{
public:
    using sptr = std::shared_ptr<impairments>;

    /*! The frequency offsets of `config` are in Hz here. */
    static sptr make(mimosm_impairments_config config, double samp_rate = 1);

    void set_frequency_offset(double frequency_offset);

private:
    impairments(const mimosm_impairments_config& config, double samp_rate,
                core_ptr<mimosm_impairments> core);
    size_t push(const gr_complex* const* in, size_t first, size_t samples) override;
    size_t pull(gr_complex* const* out, size_t first, size_t samples, bool scheduled) override;
    void restart() override;
    void take_tag(const tag_t& tag) override;

    double d_samp_rate;
    uint64_t d_drop_period, d_drop_length, d_seed;
    core_ptr<mimosm_impairments> d_core;
    std::deque<tag_t> d_tags; // at their output offsets
};

} // namespace gr::mimosm
