/* SPDX-License-Identifier: GPL-3.0-or-later */
/* OFDM beside the FFTW calls that it needs. */
#include "bench.h"
#include <gnuradio/mimosm/ofdm.h>

#include <fftw3.h>

#include <numeric>

using namespace gr::mimosm;

namespace {

struct numerology {
    int fft_size, subcarriers;
    std::vector<int> prefix;
};

/* Measured plans on aligned arrays: one transform for each symbol and antenna, and nothing else. */
contender bare_fftw(size_t size, size_t symbols, int direction, size_t items)
{
    // A transmitter's two antennas serve as aligned arrays.
    const auto arrays = std::make_shared<transmitter>("smx-2tx-qpsk", 2 * symbols * size);
    const auto ports = arrays->symbols.outputs();
    auto* in = static_cast<fftwf_complex*>(const_cast<void*>(ports[0]));
    auto* out = static_cast<fftwf_complex*>(const_cast<void*>(ports[1]));
    const std::shared_ptr<fftwf_plan_s> plan(
        fftwf_plan_dft_1d(static_cast<int>(size), in, out, direction, FFTW_MEASURE),
        fftwf_destroy_plan);
    fftwf_forget_wisdom(); // or our own plans would gain from it
    arrays->symbols.run(); // planning has overwritten them
    return { "FFTW alone, measured plan", items,
             [=] {
                 for (size_t i = 0; i < 2 * symbols; i++)
                     fftwf_execute_dft(plan.get(), in + i * size, out + i * size);
             },
             [=] {
                 return mean_power(arrays->symbols.output<gr_complex>(1), size) /
                        static_cast<double>(size);
             } };
}

void add_both_directions(std::vector<comparison>& all, const numerology& n)
{
    std::vector<int> bins;
    for (int bin = -n.subcarriers / 2; bin <= n.subcarriers / 2; bin++)
        if (bin != 0)
            bins.push_back(bin);
    const size_t per_cycle = n.prefix.size() * bins.size(),
                 cycles = (batch + per_cycle - 1) / per_cycle;
    const size_t items = cycles * per_cycle, symbols = cycles * n.prefix.size();
    const auto sent = std::make_shared<transmitter>("smx-2tx-qpsk", items);
    const auto there = std::make_shared<harness>(
        ofdm_modulator::make(2, n.fft_size, n.prefix, bins), sent->symbols.outputs(), cycles);
    const auto back = std::make_shared<harness>(
        ofdm_demodulator::make(2, n.fft_size, n.prefix, bins), there->outputs(), cycles);
    const auto check = [=] {
        there->run();
        back->run();
        return mean_power(back->output<gr_complex>(0), items);
    };
    const std::string size = "OFDM " + std::to_string(n.fft_size) + ", 2 antennas: ";
    all.push_back({ "power",
                    1.5,
                    { size + "modulator", items, [there, sent] { there->run(); }, check },
                    bare_fftw(n.fft_size, symbols, FFTW_BACKWARD, items),
                    goal::cost });
    all.push_back({ "power",
                    1.5,
                    { size + "demodulator", items, [back, sent] { back->run(); }, check },
                    bare_fftw(n.fft_size, symbols, FFTW_FORWARD, items),
                    goal::cost });
}

} // namespace

std::vector<comparison> frame_comparisons()
{
    std::vector<comparison> all;
    add_both_directions(all, { 64, 56, { 16 } });
    add_both_directions(all, { 128, 72, { 10, 9, 9, 9, 9, 9, 9 } });
    add_both_directions(all, { 512, 300, { 40, 36, 36, 36, 36, 36, 36 } });
    add_both_directions(all, { 2048, 1200, { 160, 144, 144, 144, 144, 144, 144 } });
    return all;
}
