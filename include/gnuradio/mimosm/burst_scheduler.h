/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/mimosm/api.h>

#include <atomic>
#include <functional>
#include <optional>

namespace gr::mimosm {

/*!
 * \brief Bursts of any kind and length → a stream whose antennas a radio starts together.
 *
 * A burst begins at a length tag or at tx_sob, and ends after that length or at tx_eob. Both are
 * read on port 0.
 *
 * "timed" gives each burst a tx_time that is `lead` ahead of the radio's clock, and `gap` after the
 * end of the last one. A burst's own tx_time stays if it can still be met. The port "async_msgs"
 * takes those of a UHD sink: after a late burst the lead doubles, and later it falls back.
 *
 * "continuous" puts out zeros while no whole burst waits, so only the radio sets its pace. It drops
 * the bursts' tags, and begins and ends with `lead` of silence.
 */
class MIMOSM_API burst_scheduler : public gr::block
{
public:
    using sptr = std::shared_ptr<burst_scheduler>;
    /*! The radio's time in seconds. It is called from the block's thread, and may throw. */
    using radio_clock = std::function<double()>;

    static sptr make(int n_tx, double samp_rate, const std::string& mode = "timed",
                     radio_clock clock = {}, double lead = 0.05, double gap = 0.0001,
                     const std::string& length_tag = "packet_len");

    /*! In seconds, as late bursts have raised it. */
    double lead() const { return d_lead; }
    /*! The radio's reports of late bursts. It may give several for one. */
    uint64_t late() const { return d_late; }
    /*! Bursts whose own tx_time could not be kept. */
    uint64_t moved() const { return d_moved; }

    bool start() override;
    bool stop() override;
    void forecast(int noutput_items, gr_vector_int& required) override;
    int general_work(int noutput_items, gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override;

private:
    /* What a start clears. The radio's times are seconds since `epoch`. */
    struct progress {
        bool in_burst = false, flushed = false;
        std::optional<uint64_t> left; // of the burst, if it has a length
        uint64_t silence = 0;         // samples that are due
        std::optional<double> reading;
        int64_t epoch = 0;
        double read_at = 0;           // by the host's clock
        double begins = 0;            // the last burst
        uint64_t sent = 0;            // its samples
        double lead_changed = 0;      // by the host's clock
        std::optional<double> tested; // the first burst's time since the lead rose
    };
    struct burst_tags;

    burst_scheduler(int n_tx, double samp_rate, bool timed, radio_clock clock, double lead,
                    double gap, const std::string& length_tag);
    uint64_t samples_of(double seconds) const;
    double radio_now(bool afresh = false);
    void take_event(const pmt::pmt_t& message);
    pmt::pmt_t time_for(const pmt::pmt_t& wanted);
    burst_tags next_tags(size_t available);
    bool is_whole(const burst_tags& tags, size_t available) const;
    void begin_burst(const burst_tags& tags);
    void end_burst();
    void pass_tags(size_t count);

    const double d_samp_rate, d_least_lead, d_gap;
    const bool d_timed;
    const radio_clock d_clock;
    const pmt::pmt_t d_length_key;
    progress d_now;
    std::atomic<double> d_lead;
    std::atomic<uint64_t> d_late = 0, d_moved = 0;
    uint64_t d_untagged = 0, d_failed_readings = 0;
};

} // namespace gr::mimosm
