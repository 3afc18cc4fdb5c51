/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/detector.h>

namespace gr::mimosm {

namespace {

frame_block::port_layout detector_ports(const codebook& book, const mimosm_detector_config& config,
                                        bool priors)
{
    frame_block::port_layout layout;
    layout.inputs = { port_group::signals("rx", book.slots(), config.n_rx),
                      port_group::csi(config.n_rx, book.n_tx(), config.hold) };
    if (priors)
        layout.inputs.push_back(port_group::reals("priors", book.bits()));
    if (config.output == MIMOSM_OUTPUT_BITS)
        layout.outputs = { port_group::bits("bits", book.bits()) };
    else if (config.output == MIMOSM_OUTPUT_SOFT_BITS)
        layout.outputs = { port_group::reals("soft bits", book.bits()) };
    else if (config.method == MIMOSM_DETECT_COMBINE)
        layout.outputs = { port_group::signals("symbols", book.code_symbols(), 0),
                           port_group::reals("variance", book.code_symbols()) };
    else
        layout.outputs = { port_group::signals("symbols", book.slots(), book.n_tx()),
                           port_group::reals("variance", book.slots(), book.n_tx()) };
    layout.frame_uses = book.slots();
    layout.realigns = true;
    layout.steady_uses = config.method == MIMOSM_DETECT_COMBINE ? book.slots() : 0;
    return layout;
}

} // namespace

detector::detector(const std::string& name, const codebook::sptr& codebook,
                   const mimosm_detector_config& config, bool priors)
    : detector(name, codebook, config, priors,
               core_create(priors ? mimosm_detector_create_with_priors : mimosm_detector_create,
                           mimosm_detector_destroy, &config))
{
}

detector::detector(const std::string& name, codebook::sptr codebook,
                   const mimosm_detector_config& config, bool priors,
                   core_ptr<mimosm_detector> core)
    : frame_block(name, detector_ports(*codebook, config, priors)),
      d_codebook(std::move(codebook)),
      d_core(std::move(core))
{
}

mimosm_detector_output_kind detector::output_kind(bool soft, bool symbols)
{
    if (soft && symbols)
        throw std::invalid_argument("soft and symbols are different outputs; set only one");
    return symbols ? MIMOSM_OUTPUT_SYMBOLS : soft ? MIMOSM_OUTPUT_SOFT_BITS : MIMOSM_OUTPUT_BITS;
}

void detector::set_noise_var(double noise_var)
{
    const auto guard = lock();
    core_call(mimosm_detector_set_noise_var, d_core.get(), noise_var);
}

const gr_complex* detector::csi(const buffers& io) const
{
    return *io.in<gr_complex>(layout().inputs[0].antennas);
}

void detector::run(const buffers& io, size_t frames)
{
    // The core reads only the field of its own output kind.
    const mimosm_detector_output output{ *io.out<uint8_t>(), *io.out<float>(), io.out<gr_complex>(),
                                         io.out<float>(layout().outputs[0].ports()) };
    const auto& inputs = layout().inputs;
    const float* priors = inputs.size() > 2 ? *io.in<float>(inputs[0].antennas + 1) : nullptr;
    mimosm_detector_process_with_priors(d_core.get(), io.in<gr_complex>(), csi(io), priors, &output,
                                        frames);
}

void detector::skip(const buffers& io, size_t uses)
{
    mimosm_detector_skip(d_core.get(), csi(io), uses);
}

} // namespace gr::mimosm
