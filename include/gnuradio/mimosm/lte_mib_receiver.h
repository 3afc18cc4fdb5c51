/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/mimosm/api.h>
#include <gnuradio/mimosm/core/lte_mib_receiver.h>
#include <gnuradio/mimosm/fair_mutex.h>

namespace gr::mimosm {

/*!
 * \brief rx at 1.92 MS/s → a message for each MIB of each LTE cell. See core/lte_mib_receiver.h.
 *
 * The port "mibs" gives a dictionary. The port "channels" gives the same dictionary in a PDU, whose
 * vector is the channel as [tone][n_rx][port].
 */
class MIMOSM_API lte_mib_receiver : public gr::block
{
public:
    using sptr = std::shared_ptr<lte_mib_receiver>;

    /*! \param detector "ls", "lmmse" or "robust" \param max_offset in Hz */
    static sptr make(int n_rx = 1, const std::string& detector = "lmmse", bool whiten = true,
                     bool cancel = true, double max_offset = 150000);

    size_t antennas() const { return d_antennas; }

    /*! Runs without the scheduler, continuing the stream, which `last` ends. Returns the PDUs. */
    std::vector<pmt::pmt_t> process(const gr_complex* const* in, size_t samples, bool last = false);
    /*! A dictionary for each cell so far, those with the most MIBs first. */
    std::vector<pmt::pmt_t> cells() const;
    void reset();

    /*! Each start begins a new stream, as GNU Radio has emptied the buffers. */
    bool start() override;
    void forecast(int noutput_items, gr_vector_int& required) override;
    int general_work(int noutput_items, gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override;

private:
    explicit lte_mib_receiver(mimosm_lte_mib_receiver_config config);
    static void listen(void* self, const mimosm_lte_report* report, const gr_complex* channel);

    size_t d_antennas;
    core_ptr<mimosm_lte_mib_receiver> d_core{ nullptr, nullptr };
    std::vector<pmt::pmt_t> d_pdus;
    bool d_may_warn = true; // of a stream without a cell
    mutable fair_mutex d_mutex;
};

} // namespace gr::mimosm
