/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/mimosm/api.h>
#include <gnuradio/mimosm/core/wifi_receiver.h>
#include <gnuradio/mimosm/fair_mutex.h>

#include <deque>

namespace gr::mimosm {

/*!
 * \brief rx at 20 MS/s → the MPDUs of 802.11a, g and n. See core/wifi_receiver.h.
 *
 * The port "frames" gives a dictionary for each frame, decoded or not. The port "pdus" gives each
 * MPDU with a good FCS, without that FCS. Its dictionary is the frame's, with the channel added.
 */
class MIMOSM_API wifi_rx : public gr::block
{
public:
    using sptr = std::shared_ptr<wifi_rx>;

    struct frame {
        pmt::pmt_t about;
        std::vector<gr_complex> channel; // [subcarrier][n_rx][n_tx]
        std::vector<std::vector<uint8_t>> mpdus;
    };

    /*! \param detector "auto", "mmse", "ml" or "kbest" */
    static sptr make(int n_rx = 1, const std::string& detector = "auto", bool whiten = false,
                     int k = 16);

    size_t antennas() const { return d_antennas; }
    mimosm_wifi_counts counts() const;

    /*! Runs without the scheduler, continuing the stream. After `last` a new one begins. */
    std::vector<frame> process(const gr_complex* const* in, size_t samples, bool last = false);
    void reset();

    /*! Each start begins a new stream, as GNU Radio has emptied the buffers. */
    bool start() override;
    bool stop() override;
    void forecast(int noutput_items, gr_vector_int& required) override;
    int general_work(int noutput_items, gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override;

private:
    wifi_rx(int n_rx, core_ptr<mimosm_wifi_receiver> core);
    frame copy_of(const mimosm_wifi_frame& found) const;
    void take_tags(size_t samples);
    void forget_times_before(int64_t sample);
    void publish(const frame& found);

    const pmt::pmt_t d_pdus = pmt::intern("pdus"), d_frames = pmt::intern("frames");
    size_t d_antennas;
    core_ptr<mimosm_wifi_receiver> d_core;
    std::deque<tag_t> d_times; // the rx_time tags that later frames may need
    double d_radio_rate = MIMOSM_WIFI_SAMP_RATE;
    mutable fair_mutex d_mutex;
};

} // namespace gr::mimosm
