/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/mimosm/burst_format.h>
#include <gnuradio/mimosm/core/adaptive.h>
#include <gnuradio/mimosm/core/burst_shaping.h>
#include <gnuradio/mimosm/fair_mutex.h>

#include <atomic>
#include <deque>

namespace gr::mimosm {

/*!
 * \brief PDUs on the port "pdus" → bursts of an adaptive format. See core/adaptive.h.
 *
 * The entries "codebook" and "coding" of a dictionary on the port "mode" change the mode from the
 * next burst on. Those of a PDU's dictionary change it from that PDU on. On the first port, each
 * burst with its silence has the tags tx_sob, tx_eob and `length_tag`, and its first PDU's tx_time.
 */
class MIMOSM_API adaptive_tx : public gr::block
{
public:
    using sptr = std::shared_ptr<adaptive_tx>;
    using bytes = std::vector<uint8_t>;
    using signals = std::vector<std::vector<gr_complex>>;

    static sptr make(const burst_format::sptr& format, const std::string& codebook,
                     const std::string& coding = "1/2", int mtu = 1500, double backoff_db = 12,
                     int padding = 64, const std::string& length_tag = "packet_len",
                     int max_backlog = 0);

    /*! An empty name keeps what is in use. */
    void set_mode(const std::string& codebook, const std::string& coding);
    /*! The codebook and the coding. */
    std::pair<std::string, std::string> mode() const;
    void set_backoff_db(double backoff_db);

    /*! Messages that were too long, no PDUs, in no valid mode, or beyond `max_backlog`. */
    uint64_t refused() const { return d_refused; }
    /*! The last of those kinds alone. */
    uint64_t overflowed() const { return d_overflowed; }
    size_t backlog() const;

    /*! The bursts of these PDUs, without the scheduler. */
    signals process(const std::vector<bytes>& packets);

    /*! A burst that a restart has cut short is sent again whole. */
    bool start() override;
    bool stop() override;
    int general_work(int noutput_items, gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override;

private:
    struct packet {
        bytes data;
        pmt::pmt_t time;
        std::string codebook, coding;
    };

    adaptive_tx(const burst_format::sptr& format, core_ptr<mimosm_adaptive_transmitter> core,
                int mtu, const mimosm_burst_shaper_config& shape, const std::string& length_tag,
                int max_backlog);
    void change_mode(const std::string& codebook, const std::string& coding);
    void check_size(size_t size) const;
    void refuse(const std::exception& error);
    void take_pdu(const pmt::pmt_t& message);
    void take_mode(const pmt::pmt_t& message);
    pmt::pmt_t fill_burst(std::deque<packet>& packets);
    void append_burst(signals& to);
    void begin_burst(uint64_t start);

    const pmt::pmt_t d_pdus = pmt::intern("pdus"), d_length_key;
    const burst_format::sptr d_format;
    const size_t d_mtu, d_max_backlog;
    core_ptr<mimosm_adaptive_transmitter> d_core;
    mimosm_adaptive_mode d_mode{};
    mimosm_burst_shaper_config d_shape;
    std::deque<packet> d_waiting;
    size_t d_logged_backlog = 0;
    signals d_plain, d_burst; // before and after the shaper
    pmt::pmt_t d_time;        // of that burst
    size_t d_sent = 0;        // of its samples
    std::atomic<uint64_t> d_refused = 0, d_overflowed = 0;
    mutable fair_mutex d_mutex;
};

} // namespace gr::mimosm
