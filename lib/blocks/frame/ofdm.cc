/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "checks/csi_tag.h"
#include "planning.h"
#include <gnuradio/mimosm/ofdm.h>

namespace gr::mimosm {

namespace {

frame_block::port_layout ofdm_ports(const mimosm_ofdm_config& config, const mimosm_ofdm* core)
{
    const bool sends = config.direction == MIMOSM_OFDM_MODULATE;
    const size_t elements = mimosm_ofdm_elements(core), samples = mimosm_ofdm_samples(core);
    const std::string name = sends ? "tx" : "rx";
    frame_block::port_layout layout{
        { port_group::signals(name, sends ? elements : samples, config.antennas) },
        { port_group::signals(name, sends ? samples : elements, config.antennas) },
        sends ? elements : samples
    };
    layout.realigns = !sends;
    // A tag keeps its symbol, and its share of the way through that.
    for (size_t symbol = 0, start = 0; symbol < config.n_prefixes; symbol++) {
        size_t in = elements / config.n_prefixes, out = config.fft_size + config.prefixes[symbol];
        if (!sends)
            std::swap(in, out);
        for (size_t i = 0; i < in; i++)
            layout.tag_offsets.push_back(start + i * out / in);
        start += out;
    }
    return layout;
}

} // namespace

ofdm::ofdm(const std::string& name, const mimosm_ofdm_config& config)
    : ofdm(name, config, create_with_plans<mimosm_ofdm_destroy>(mimosm_ofdm_create, config))
{
}

ofdm::ofdm(const std::string& name, const mimosm_ofdm_config& config, core_ptr<mimosm_ofdm> core)
    : frame_block(name, ofdm_ports(config, core.get())),
      d_fft_size(config.fft_size),
      d_bins(bins_of(config.fft_size, config.subcarriers, config.n_subcarriers,
                     -(config.fft_size / 2))),
      d_delay(config.delay),
      d_core(std::move(core))
{
}

void ofdm::run(const buffers& io, size_t frames)
{
    mimosm_ofdm_process(d_core.get(), io.in<gr_complex>(), io.out<gr_complex>(), frames);
}

ofdm_modulator::sptr ofdm_modulator::make(int n_tx, int fft_size, const std::vector<int>& prefix,
                                          const std::vector<int>& subcarriers)
{
    return sptr(new ofdm_modulator("ofdm_modulator",
                                   { MIMOSM_OFDM_MODULATE, n_tx, fft_size, prefix.data(),
                                     prefix.size(), subcarriers.data(), subcarriers.size(), 0 }));
}

ofdm_demodulator::sptr ofdm_demodulator::make(int n_rx, int fft_size,
                                              const std::vector<int>& prefix,
                                              const std::vector<int>& subcarriers, double delay)
{
    return sptr(new ofdm_demodulator(
        "ofdm_demodulator", { MIMOSM_OFDM_DEMODULATE, n_rx, fft_size, prefix.data(), prefix.size(),
                              subcarriers.data(), subcarriers.size(), delay }));
}

} // namespace gr::mimosm
