/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "messages.h"
#include "planning.h"
#include "standards/sink_input.h"
#include <gnuradio/io_signature.h>
#include <gnuradio/mimosm/lte_mib_receiver.h>

#include <utility>

namespace gr::mimosm {

namespace {

constexpr uint64_t lte_patience_seconds = 2;

/* What a cell and each of its MIBs have in common, after the entries of `own`. */
pmt::pmt_t lte_dictionary(const mimosm_lte_report& report, const pmt::pmt_t& own)
{
    return pmt::dict_update(
        own, dictionary({ { "cell", pmt::from_long(report.cell) },
                          { "duplex", pmt::intern(report.tdd ? "tdd" : "fdd") },
                          { "ports", pmt::from_long(report.mib.ports) },
                          { "resource_blocks", pmt::from_long(report.mib.resource_blocks) },
                          { "frequency_offset", pmt::from_double(report.frequency_offset) },
                          { "clock_ppm", pmt::from_double(report.clock_ppm) } }));
}

} // namespace

lte_mib_receiver::sptr lte_mib_receiver::make(int n_rx, const std::string& detector, bool whiten,
                                              bool cancel, double max_offset)
{
    require_range("n_rx", n_rx, 1, MIMOSM_LTE_MAX_ANTENNAS);
    const auto method =
        choice<mimosm_lte_detector>("detector", detector, { "ls", "lmmse", "robust" });
    return sptr(
        new lte_mib_receiver({ n_rx, method, whiten, cancel, max_offset, listen, nullptr }));
}

lte_mib_receiver::lte_mib_receiver(mimosm_lte_mib_receiver_config config)
    : block("lte_mib_receiver", io_signature::make(config.n_rx, config.n_rx, sizeof(gr_complex)),
            io_signature::make(0, 0, 0)),
      d_antennas(config.n_rx)
{
    config.context = this;
    d_core =
        create_with_plans<mimosm_lte_mib_receiver_destroy>(mimosm_lte_mib_receiver_create, config);
    message_port_register_out(pmt::intern("mibs"));
    message_port_register_out(pmt::intern("channels"));
}

void lte_mib_receiver::listen(void* self, const mimosm_lte_report* report,
                              const gr_complex* channel)
{
    auto& block = *static_cast<lte_mib_receiver*>(self);
    const mimosm_lte_mib& mib = report->mib;
    const auto own =
        dictionary({ { "frame_number", pmt::from_long(mib.frame_number) },
                     { "start", pmt::from_double(report->start) },
                     { "snr_db", pmt::from_double(report->snr_db) },
                     { "phich_duration", pmt::intern(mib.phich_extended ? "extended" : "normal") },
                     { "phich_resource", pmt::from_double(mib.phich_resource) },
                     { "payload", pmt::from_long(mib.payload) } });
    const size_t entries = MIMOSM_LTE_TONES * block.d_antennas * mib.ports;
    block.d_pdus.push_back(
        pmt::cons(lte_dictionary(*report, own), pmt::init_c32vector(entries, channel)));
}

std::vector<pmt::pmt_t> lte_mib_receiver::process(const gr_complex* const* in, size_t samples,
                                                  bool last)
{
    const auto guard = d_mutex.lock();
    core_call(mimosm_lte_mib_receiver_process, d_core.get(), in, samples);
    if (last)
        core_call(mimosm_lte_mib_receiver_finish, d_core.get());
    return std::exchange(d_pdus, {});
}

std::vector<pmt::pmt_t> lte_mib_receiver::cells() const
{
    const auto guard = d_mutex.lock();
    std::multimap<uint64_t, pmt::pmt_t, std::greater<>> by_mibs;
    for (int number = 0; number < MIMOSM_LTE_CELLS; number++) {
        if (const auto* cell = mimosm_lte_mib_receiver_cell(d_core.get(), number)) {
            const auto own = dictionary({ { "frames", pmt::from_uint64(cell->frames) },
                                          { "mibs", pmt::from_uint64(cell->mibs) } });
            by_mibs.emplace(cell->mibs, lte_dictionary(cell->last, own));
        }
    }
    std::vector<pmt::pmt_t> found;
    found.reserve(by_mibs.size());
    for (const auto& [mibs, cell] : by_mibs)
        found.push_back(cell);
    return found;
}

void lte_mib_receiver::reset()
{
    const auto guard = d_mutex.lock();
    mimosm_lte_mib_receiver_reset(d_core.get());
    d_pdus.clear();
}

bool lte_mib_receiver::start()
{
    reset();
    d_may_warn = true;
    return block::start();
}

void lte_mib_receiver::forecast(int /*noutput_items*/, gr_vector_int& required)
{
    forecast_of_sink(*this, required);
}

int lte_mib_receiver::general_work(int /*noutput_items*/, gr_vector_int& ninput_items,
                                   gr_vector_const_void_star& input_items,
                                   gr_vector_void_star& /*output_items*/)
{
    static const auto mibs = pmt::intern("mibs"), channels = pmt::intern("channels");
    const auto [taken, last] = input_of_sink(*this, ninput_items);
    for (const auto& pdu :
         process(reinterpret_cast<const gr_complex* const*>(input_items.data()), taken, last)) {
        d_may_warn = false;
        message_port_pub(mibs, pmt::car(pdu));
        message_port_pub(channels, pdu);
    }
    if (nitems_read(0) > lte_patience_seconds * MIMOSM_LTE_SAMP_RATE &&
        std::exchange(d_may_warn, false))
        d_logger->warn(
            "no LTE cell in the first {} s, but the search goes on. The input must be at "
            "1.92 MS/s, and within max_offset of a carrier's centre",
            lte_patience_seconds);
    consume_each(static_cast<int>(taken));
    return last ? WORK_DONE : 0;
}

} // namespace gr::mimosm
