/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "coding/ensemble.h"
#include "coding/receiver_ports.h"
#include "core_call.h"
#include <gnuradio/mimosm/multilevel_encoder.h>
#include <gnuradio/mimosm/multilevel_receiver.h>

namespace gr::mimosm {

multilevel_code::sptr multilevel_code::make(const mimosm::codebook::sptr& codebook, double rate,
                                            int uses, const channel_ensemble& stats)
{
    const mimosm_multilevel_config config{ to_core(codebook, stats, 0), rate, uses };
    return sptr(
        new multilevel_code(codebook, core_create(mimosm_multilevel_code_create,
                                                  mimosm_multilevel_code_destroy, &config)));
}

multilevel_code::sptr multilevel_code::from_sizes(const mimosm::codebook::sptr& codebook, int uses,
                                                  const std::vector<int>& sizes)
{
    if (codebook && sizes.size() != static_cast<size_t>(codebook->bits()))
        throw std::invalid_argument("sizes must have one number for each of the " +
                                    std::to_string(codebook->bits()) + " bits of a label, not " +
                                    std::to_string(sizes.size()));
    return sptr(new multilevel_code(codebook, core_create(mimosm_multilevel_code_from_sizes,
                                                          mimosm_multilevel_code_destroy,
                                                          core_of(codebook), uses, sizes.data())));
}

multilevel_encoder::sptr multilevel_encoder::make(const multilevel_code::sptr& code)
{
    return sptr(new multilevel_encoder(code, core_create(mimosm_multilevel_encoder_create,
                                                         mimosm_multilevel_encoder_destroy,
                                                         core_of(code))));
}

multilevel_encoder::multilevel_encoder(const multilevel_code::sptr& code,
                                       core_ptr<mimosm_multilevel_encoder> core)
    : frame_block("multilevel_encoder", { { port_group::bits("bits", code->k()) },
                                          { port_group::bits("labels", code->sent()) } }),
      d_code(code),
      d_core(std::move(core))
{
}

void multilevel_encoder::run(const buffers& io, size_t frames)
{
    mimosm_multilevel_encoder_process(d_core.get(), *io.in<uint8_t>(), *io.out<uint8_t>(), frames);
}

multilevel_receiver::sptr multilevel_receiver::make(const multilevel_code::sptr& code, int n_rx,
                                                    double noise_var, int64_t hold, int iterations,
                                                    bool weighted, bool verdict)
{
    const mimosm_multilevel_receiver_config config{ core_of(code), n_rx, noise_var, hold,
                                                    iterations };
    auto core =
        core_create(mimosm_multilevel_receiver_create, mimosm_multilevel_receiver_destroy, &config);
    const decoding_shape shape{ static_cast<size_t>(code->codebook()->n_tx()),
                                static_cast<size_t>(n_rx),
                                hold,
                                static_cast<size_t>(code->uses()),
                                1,
                                static_cast<size_t>(code->k()) };
    return sptr(
        new multilevel_receiver(code, decoding_ports(shape, weighted, verdict), std::move(core)));
}

multilevel_receiver::multilevel_receiver(multilevel_code::sptr code, port_layout layout,
                                         core_ptr<mimosm_multilevel_receiver> core)
    : frame_block("multilevel_receiver", std::move(layout)),
      d_code(std::move(code)),
      d_core(std::move(core))
{
}

void multilevel_receiver::set_noise_var(double noise_var)
{
    const auto guard = lock();
    core_call(mimosm_multilevel_receiver_set_noise_var, d_core.get(), noise_var);
}

void multilevel_receiver::run(const buffers& io, size_t frames)
{
    run_decoding(mimosm_multilevel_receiver_process, d_core.get(), layout(), io, frames);
}

void multilevel_receiver::skip(const buffers& io, size_t uses)
{
    mimosm_multilevel_receiver_skip(d_core.get(), *io.in<gr_complex>(layout().inputs[0].antennas),
                                    uses);
}

} // namespace gr::mimosm
