/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/mimosm/api.h>
#include <gnuradio/mimosm/core/burst_shaping.h>
#include <gnuradio/mimosm/core/wifi_transmitter.h>
#include <gnuradio/mimosm/fair_mutex.h>

#include <atomic>
#include <deque>

namespace gr::mimosm {

/*!
 * \brief PDUs on the port "pdus" → frames of 802.11a, g or n at 20 MS/s, as a radio's sink or a
 * burst_scheduler takes them. See core/wifi_transmitter.h.
 *
 * A PDU is an MPDU without its FCS. On the first port, each frame with its silence has the tags
 * tx_sob, tx_eob and `length_tag`, and a tx_time if the PDU's dictionary has one.
 */
class MIMOSM_API wifi_tx : public gr::block
{
public:
    using sptr = std::shared_ptr<wifi_tx>;
    using bytes = std::vector<uint8_t>;
    using signals = std::vector<std::vector<gr_complex>>;

    /*! \param legacy_rate in Mb/s; 0 sends HT frames
     * \param aggregate the most waiting PDUs that share an A-MPDU; 0 sends none
     * \param scrambler the first frame's, from which the later ones count on */
    static sptr make(int mcs = 0, int legacy_rate = 0, int stbc = 0, bool short_guard = false,
                     int aggregate = 0, double backoff_db = 12, int padding = 320,
                     const std::string& length_tag = "packet_len", int max_backlog = 0,
                     int scrambler = 93);

    size_t n_tx() const { return d_shape.antennas; }
    double rate_mbps() const { return mimosm_wifi_rate_mbps(&d_mode); }
    /*! The most bytes of a PDU. */
    size_t mtu() const { return mimosm_wifi_max_mpdu(&d_mode); }
    /*! Messages that were empty, too long, no PDUs, or beyond max_backlog. */
    uint64_t refused() const { return d_refused; }
    size_t backlog() const;
    void set_backoff_db(double backoff_db);

    /*! The frames of these PDUs, without the scheduler. */
    signals process(const std::vector<bytes>& packets);

    /*! A frame that a restart has cut short is sent again whole. */
    bool start() override;
    bool stop() override;
    int general_work(int noutput_items, gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override;

private:
    struct packet {
        bytes data;
        pmt::pmt_t time;
    };

    wifi_tx(const mimosm_wifi_mode& mode, core_ptr<mimosm_wifi_transmitter> core, int aggregate,
            const mimosm_burst_shaper_config& shape, const std::string& length_tag, int max_backlog,
            int scrambler);
    void check_size(size_t size) const;
    void take(const pmt::pmt_t& message);
    void append_frame(std::deque<packet>& packets, signals& to);
    void tag_frame(uint64_t start);

    const pmt::pmt_t d_port = pmt::intern("pdus"), d_length_key;
    const mimosm_wifi_mode d_mode;
    const size_t d_aggregate, d_max_backlog;
    core_ptr<mimosm_wifi_transmitter> d_core;
    mimosm_burst_shaper_config d_shape;
    unsigned d_scrambler;
    std::deque<packet> d_waiting;
    bytes d_bytes;
    signals d_plain, d_burst; // of one frame, before and after the shaper
    pmt::pmt_t d_time;        // of that
    size_t d_sent = 0;        // of its samples
    std::atomic<uint64_t> d_refused = 0;
    mutable fair_mutex d_mutex;
};

} // namespace gr::mimosm
