/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/impairments.h>

#include <cmath>

namespace gr::mimosm {

impairments::sptr impairments::make(mimosm_impairments_config config, double samp_rate)
{
    require_samp_rate(samp_rate);
    require_range("antennas", config.antennas, 1, MIMOSM_MAX_ANTENNAS);
    std::vector<double> offsets(config.antennas);
    for (size_t a = 0; config.frequency_offsets && a < offsets.size(); a++)
        offsets[a] = config.frequency_offsets[a] / samp_rate;
    config.frequency_offsets = offsets.data();
    auto core = core_create(mimosm_impairments_create, mimosm_impairments_destroy, &config);
    return sptr(new impairments(config, samp_rate, std::move(core)));
}

impairments::impairments(const mimosm_impairments_config& config, double samp_rate,
                         core_ptr<mimosm_impairments> core)
    : buffered_block("impairments", config.antennas, 1),
      d_samp_rate(samp_rate),
      d_drop_period(config.drop_period),
      d_drop_length(config.drop_length),
      d_seed(config.seed),
      d_core(std::move(core))
{
}

void impairments::set_frequency_offset(double frequency_offset)
{
    const auto guard = lock();
    core_call(mimosm_impairments_set_frequency_offset, d_core.get(),
              frequency_offset / d_samp_rate);
}

void impairments::restart()
{
    mimosm_impairments_reseed(d_core.get(), seed_of_run(d_seed));
    d_tags.clear();
}

size_t impairments::push(const gr_complex* const* in, size_t first, size_t samples)
{
    return mimosm_impairments_push(d_core.get(), in, first, samples);
}

void impairments::take_tag(const tag_t& tag)
{
    d_tags.emplace_back(tag).offset = mimosm_impairments_place(d_core.get(), tag.offset);
}

size_t impairments::pull(gr_complex* const* out, size_t first, size_t samples, bool scheduled)
{
    const size_t made = mimosm_impairments_pull(d_core.get(), out, first, samples);
    if (!scheduled)
        return made;
    const uint64_t start = nitems_written(0) + first;
    for (; !d_tags.empty() && d_tags.front().offset < start + made; d_tags.pop_front())
        tag_outputs(d_tags.front());
    for (uint64_t gap = d_drop_period ? (start + d_drop_period - 1) / d_drop_period : 0;
         d_drop_length && gap * d_drop_period < start + made; gap++) {
        const double seconds =
            static_cast<double>(gap * (d_drop_period + d_drop_length)) / d_samp_rate;
        tag_t tag;
        tag.offset = gap * d_drop_period;
        tag.key = pmt::intern("rx_time");
        tag.value = pmt::make_tuple(pmt::from_uint64(static_cast<uint64_t>(seconds)),
                                    pmt::from_double(seconds - std::floor(seconds)));
        tag.srcid = pmt::intern(name());
        tag_outputs(tag);
    }
    return made;
}

} // namespace gr::mimosm
