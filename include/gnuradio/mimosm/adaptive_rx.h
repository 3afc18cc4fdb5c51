/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/mimosm/burst_format.h>
#include <gnuradio/mimosm/core/adaptive.h>
#include <gnuradio/mimosm/fair_mutex.h>

#include <deque>
#include <optional>

namespace gr::mimosm {

/*!
 * \brief rx → the PDUs in bursts of an adaptive format, on the port "pdus". See core/adaptive.h.
 *
 * The port "feedback" gives the recommended mode, as adaptive_tx takes it. The port "status" is
 * that of burst_detector.
 */
class MIMOSM_API adaptive_rx : public gr::block
{
public:
    using sptr = std::shared_ptr<adaptive_rx>;
    using bytes = std::vector<uint8_t>;

    /*! \param feedback bursts between two recommendations, or 0
     * The other parameters from `threshold` on are those of burst_detector. */
    static sptr make(const burst_format::sptr& format, int n_rx, int mtu = 1500,
                     const std::string& detector = "ml", int feedback = 0, double threshold = 0.3,
                     std::optional<double> max_offset = {}, double samp_rate = 1,
                     bool whiten = false, double status_period = 0);

    size_t antennas() const { return d_antennas; }
    mimosm_adaptive_counts counts() const;
    /*! As burst_detector's. */
    pmt::pmt_t status();
    /*! The codebook and the coding of the last recommendation; empty before the first. */
    std::pair<std::string, std::string> recommended() const;

    /*! Runs without the scheduler, continuing the stream. After `last` a new one begins. */
    std::vector<bytes> process(const gr_complex* const* in, size_t samples, bool last = false);
    void reset();

    /*! Each start begins a new stream, as GNU Radio has emptied the buffers. */
    bool start() override;
    bool stop() override;
    void forecast(int noutput_items, gr_vector_int& required) override;
    int general_work(int noutput_items, gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override;

private:
    adaptive_rx(const burst_format::sptr& format, int n_rx, double samp_rate,
                uint64_t status_period, core_ptr<mimosm_adaptive_receiver> core);
    mimosm_burst_detector* search() const { return mimosm_adaptive_receiver_search(d_core.get()); }
    template <typename Deliver>
    void receive(const gr_complex* const* in, size_t samples, bool last, Deliver deliver);
    void log_mismatches();
    void take_tags(size_t samples);
    void forget_times_before(int64_t sample);
    pmt::pmt_t time_of(int64_t sample);
    void publish(const mimosm_adaptive_reception& burst);

    const pmt::pmt_t d_pdus = pmt::intern("pdus"), d_feedback = pmt::intern("feedback"),
                     d_status = pmt::intern("status");
    const burst_format::sptr d_format;
    const size_t d_antennas;
    const double d_samp_rate;
    const uint64_t d_status_period; // samples
    uint64_t d_unreported = 0;
    core_ptr<mimosm_adaptive_receiver> d_core;
    std::pair<std::string, std::string> d_recommended;
    std::deque<tag_t> d_times; // the rx_time tags that later bursts may need
    std::optional<double> d_radio_rate;
    bool d_warned_of_rate = false, d_warned_of_format = false, d_warned_of_mtu = false;
    mutable fair_mutex d_mutex;
};

} // namespace gr::mimosm
