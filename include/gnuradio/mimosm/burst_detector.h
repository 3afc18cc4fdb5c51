/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/buffered_block.h>
#include <gnuradio/mimosm/burst_format.h>
#include <gnuradio/mimosm/core/burst_detector.h>

#include <deque>

namespace gr::mimosm {

/*!
 * \brief rx → whole bursts. See core/burst_detector.h.
 *
 * Each has a tag "frame_start", whose value is a dictionary with start, frequency_offset, power_db,
 * quality, and after a radio's tags rx_time. Other tags pass if they lie within a burst.
 */
class MIMOSM_API burst_detector : public buffered_block
{
public:
    using sptr = std::shared_ptr<burst_detector>;

    /*! \param max_offset in Hz; by default 0.04 of samp_rate
     * \param whiten also searches on whitened antennas, which rejects an interferer
     * \param status_period seconds of input between two messages on the port "status", or 0 */
    static sptr make(const burst_format::sptr& format, int n_rx, double threshold = 0.3,
                     std::optional<double> max_offset = {}, double samp_rate = 1,
                     bool whiten = false, double status_period = 0);

    /*! Takes those that process() has found since the last call, with their offsets in Hz. */
    std::vector<mimosm_burst> found();

    /*! A dictionary of what the input has been like since the last status: samples, repetition,
     * frequency_offset, skew, delays, and for each antenna power_db, clipped and burst_power_db. */
    pmt::pmt_t status();

    bool start() override;

private:
    burst_detector(const burst_format::sptr& format, int n_rx, double samp_rate,
                   uint64_t status_period, core_ptr<mimosm_burst_detector> core);
    size_t push(const gr_complex* const* in, size_t first, size_t samples) override;
    size_t pull(gr_complex* const* out, size_t first, size_t samples, bool scheduled) override;
    void finish() override { mimosm_burst_detector_finish(d_core.get()); }
    void restart() override;
    void take_tag(const tag_t& tag) override;
    pmt::pmt_t take_status();
    void drop_tags_before(int64_t sample);
    void tag_burst(const mimosm_burst& burst, uint64_t offset);

    burst_format::sptr d_format;
    double d_samp_rate;
    uint64_t d_status_period, d_unreported = 0; // samples
    const pmt::pmt_t d_status_port = pmt::intern("status");
    core_ptr<mimosm_burst_detector> d_core;
    std::deque<tag_t> d_tags;
    std::optional<tag_t> d_time;        // the last rx_time before those
    std::optional<double> d_radio_rate; // the last rx_rate
    bool d_warned_of_rate = false, d_warned_of_channel = false;
    std::vector<mimosm_burst> d_found;
};

} // namespace gr::mimosm
