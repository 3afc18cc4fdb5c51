/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include "messages.h"
#include <gnuradio/mimosm/beam_selector.h>

namespace gr::mimosm {

beam_selector::sptr beam_selector::make(int n_tx, int words, int streams,
                                        std::optional<double> offset, int n_rx, int period)
{
    mimosm_beam_config config{ n_tx, words, streams, n_rx, pointer_to(offset) };
    auto core = core_create(mimosm_beam_selector_create, mimosm_beam_selector_destroy, &config);
    config.offset = nullptr;
    const int most = std::min<int>(1 << 22, (1 << 25) / (n_tx * std::max(n_rx, 1)));
    require_range("period", period, 1, most);
    return sptr(new beam_selector(config, period, std::move(core)));
}

beam_selector::beam_selector(const mimosm_beam_config& config, int period,
                             core_ptr<mimosm_beam_selector> core)
    : frame_block("beam_selector",
                  { { config.n_rx ? port_group::matrices("csi", period, config.n_rx, config.n_tx)
                                  : port_group::reals("direction", period) },
                    { port_group::reals("index", 1) },
                    /*frame_uses=*/static_cast<size_t>(period),
                    /*required_outputs=*/0 }),
      d_config(config),
      d_core(std::move(core))
{
    message_port_register_out(d_port);
}

std::vector<gr_complex> beam_selector::precoder(int index) const
{
    require_range("index", index, 0, d_config.words - 1);
    std::vector<gr_complex> matrix(static_cast<size_t>(d_config.n_tx) * d_config.streams);
    mimosm_beam_precoder(d_core.get(), index, matrix.data());
    return matrix;
}

void beam_selector::publish(uint64_t update, int index)
{
    const auto matrix = precoder(index);
    message_port_pub(d_port,
                     dictionary({ { "update", pmt::from_uint64(update) },
                                  { "index", pmt::from_long(index) },
                                  { "n_tx", pmt::from_long(d_config.n_tx) },
                                  { "streams", pmt::from_long(d_config.streams) },
                                  { "precoder", pmt::init_c32vector(matrix.size(), matrix) } }));
}

void beam_selector::run(const buffers& io, size_t frames)
{
    const size_t period = layout().frame_uses,
                 links = static_cast<size_t>(d_config.n_rx) * d_config.n_tx;
    const bool heard = !pmt::is_null(message_subscribers(d_port));
    for (size_t frame = 0; frame < frames; frame++) {
        const size_t item = (frame + 1) * period - 1;
        const int index =
            links ? mimosm_beam_for_channel(d_core.get(), *io.in<gr_complex>() + item * links)
                  : mimosm_beam_for_direction(d_core.get(), (*io.in<float>())[item]);
        if (float* indices = *io.out<float>())
            indices[frame] = static_cast<float>(index);
        if (heard && index >= 0)
            publish(clock() / period + frame + 1, index);
    }
}

} // namespace gr::mimosm
