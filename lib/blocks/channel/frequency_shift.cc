/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/frequency_shift.h>

#include <cmath>

namespace gr::mimosm {

frequency_shift::sptr frequency_shift::make(const std::vector<double>& shifts, double samp_rate)
{
    if (!std::isfinite(samp_rate) || samp_rate <= 0)
        throw std::invalid_argument("samp_rate must be finite and above 0");
    std::vector<double> cycles = shifts;
    for (double& shift : cycles)
        shift /= samp_rate;
    auto core = core_create(mimosm_frequency_shift_create, mimosm_frequency_shift_destroy,
                            cycles.data(), cycles.size());
    return sptr(new frequency_shift(cycles.size(), std::move(core)));
}

frequency_shift::frequency_shift(size_t antennas, core_ptr<mimosm_frequency_shift> core)
    : frame_block("frequency_shift", { { port_group::signals("in", 1, antennas) },
                                       { port_group::signals("out", 1, antennas) } }),
      d_core(std::move(core))
{
}

void frequency_shift::run(const buffers& io, size_t frames)
{
    mimosm_frequency_shift_process(d_core.get(), io.in<gr_complex>(), io.out<gr_complex>(), frames);
}

} // namespace gr::mimosm
