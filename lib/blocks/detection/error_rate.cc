/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include "messages.h"
#include <gnuradio/mimosm/error_rate.h>

namespace gr::mimosm {

namespace {

frame_block::port_layout error_rate_ports(const mimosm_error_rate_config& config)
{
    frame_block::port_layout layout{ { port_group::bits("sent", config.bits_per_codeword),
                                       port_group::bits("received", config.bits_per_codeword) },
                                     { port_group::reports("ber", config.period),
                                       port_group::reports("cer", config.period) },
                                     /*frame_uses=*/1,
                                     /*required_outputs=*/0 };
    // The sent bits wait for a whole frame to come through the link, so a frame longer than their
    // buffer would stall it.
    layout.least_buffer = 1 << 20;
    return layout;
}

} // namespace

error_rate::sptr error_rate::make(int bits_per_codeword, int64_t period, int window)
{
    const mimosm_error_rate_config config{ bits_per_codeword, period, window };
    auto core = core_create(mimosm_error_rate_create, mimosm_error_rate_destroy, &config);
    return sptr(new error_rate(config, std::move(core)));
}

error_rate::error_rate(const mimosm_error_rate_config& config, core_ptr<mimosm_error_rate> core)
    : frame_block("error_rate", error_rate_ports(config)), d_core(std::move(core))
{
    message_port_register_out(d_port);
}

mimosm_error_counts error_rate::counts() const
{
    const auto guard = lock();
    return mimosm_error_rate_counts(d_core.get());
}

void error_rate::run(const buffers& io, size_t frames)
{
    const size_t reports = layout().outputs[0].items_in(clock(), frames, 1);
    d_spare.resize(2 * reports);
    float* ber = *io.out<float>(0) ? *io.out<float>(0) : d_spare.data();
    float* cer = *io.out<float>(1) ? *io.out<float>(1) : d_spare.data() + reports;
    mimosm_error_rate_process(d_core.get(), *io.in<uint8_t>(0), *io.in<uint8_t>(1), frames, ber,
                              cer);
    if (!reports || pmt::is_null(message_subscribers(d_port)))
        return;
    for (size_t i = 0; i < reports; i++)
        message_port_pub(d_port, dictionary({ { "cer", pmt::from_double(cer[i]) },
                                              { "ber", pmt::from_double(ber[i]) } }));
}

} // namespace gr::mimosm
