/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/burst_format.h>
#include <gnuradio/mimosm/core/burst_shaping.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*! \brief tx (the symbols of bursts) → their samples. */
class MIMOSM_API pulse_shaper : public frame_block
{
public:
    using sptr = std::shared_ptr<pulse_shaper>;

    static sptr make(const burst_format::sptr& format);

private:
    pulse_shaper(const burst_format::sptr& format, core_ptr<mimosm_pulse_filter> core);
    void run(const buffers& io, size_t frames) override;

    burst_format::sptr d_format;
    core_ptr<mimosm_pulse_filter> d_core;
};

/*! \brief rx (the samples of bursts) → their symbols, and clock_ppm for each, which is also a tag.
 */
class MIMOSM_API symbol_sampler : public frame_block
{
public:
    using sptr = std::shared_ptr<symbol_sampler>;

    static sptr make(const burst_format::sptr& format, int n_rx);

private:
    symbol_sampler(const burst_format::sptr& format, size_t n_rx,
                   core_ptr<mimosm_pulse_filter> core);
    void run(const buffers& io, size_t frames) override;

    burst_format::sptr d_format;
    core_ptr<mimosm_pulse_filter> d_core;
    std::vector<float> d_clocks;
};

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
