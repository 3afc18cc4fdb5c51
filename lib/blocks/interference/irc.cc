/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/tracking.h"
#include <gnuradio/mimosm/irc.h>

namespace gr::mimosm {

namespace {

frame_block::port_layout frames_with_csi(const pilot_grid& grid, int n_rx)
{
    frame_block::port_layout layout;
    layout.inputs = { port_group::signals("rx", grid.size(), n_rx),
                      port_group::matrices("csi", grid.size(), n_rx, grid.n_tx()) };
    layout.frame_uses = grid.size();
    layout.realigns = true;
    return layout;
}

frame_block::port_layout irc_ports(const pilot_grid& grid, const mimosm_irc_config& config)
{
    auto layout = frames_with_csi(grid, config.n_rx);
    if (config.whiten)
        layout.outputs = estimate_ports(grid, config.n_rx, false, 1).outputs;
    else
        layout.outputs = { port_group::signals("symbols", grid.n_data(), grid.n_tx()),
                           port_group::reals("variance", grid.n_data(), grid.n_tx()) };
    layout.outputs.push_back(port_group::reals("window", 1));
    layout.outputs.push_back(port_group::reals("inr", 1));
    layout.tag_offsets = data_tag_offsets(grid, 1, 1, 1);
    return layout;
}

frame_block::port_layout rb_ports(const pilot_grid& grid, int n_rx)
{
    auto layout = frames_with_csi(grid, n_rx);
    layout.inputs[1] = port_group::matrices("precoder", 1, grid.n_tx(), 1);
    layout.steady_uses = grid.size();
    layout.outputs = { port_group::signals("symbols", grid.n_data(), 0),
                       port_group::reals("variance", grid.n_data()) };
    layout.tag_offsets = data_tag_offsets(grid, 1, 1, 1);
    return layout;
}

frame_block::port_layout preprocessor_ports(const pilot_grid& grid, int n_rx, int outputs)
{
    auto layout = frames_with_csi(grid, n_rx);
    layout.outputs = frames_with_csi(grid, outputs).inputs;
    layout.outputs.push_back(port_group::reals("index", 1));
    return layout;
}

} // namespace

irc_receiver::sptr irc_receiver::make(const pilot_grid::sptr& grid, int n_rx, double noise_var,
                                      int window, const std::string& method,
                                      const std::string& loading, bool whiten, int prefix,
                                      int fft_size)
{
    const mimosm_irc_config config{ core_of(grid),
                                    n_rx,
                                    noise_var,
                                    window,
                                    choice<mimosm_irc_method>(
                                        "method", method, { "moving", "blocks", "all", "none" }),
                                    choice<bool>("loading", loading, { "noise", "condition" }),
                                    whiten,
                                    prefix,
                                    fft_size };
    auto core = core_create(mimosm_irc_create, mimosm_irc_destroy, &config);
    return sptr(new irc_receiver(grid, config, std::move(core)));
}

irc_receiver::irc_receiver(pilot_grid::sptr grid, const mimosm_irc_config& config,
                           core_ptr<mimosm_irc> core)
    : frame_block("irc_receiver", irc_ports(*grid, config)),
      d_grid(std::move(grid)),
      d_config(config),
      d_core(std::move(core))
{
}

int irc_receiver::window_for(double inr) const
{
    if (!(inr >= 0))
        throw std::invalid_argument("inr is a linear ratio, and must be at least 0");
    return mimosm_irc_window(d_core.get(), inr);
}

double irc_receiver::mse(double interferer_var, double power_var) const
{
    const auto guard = lock();
    double result = 0;
    core_call(mimosm_irc_mse, &d_config, interferer_var, power_var, &result);
    return result;
}

void irc_receiver::set_noise_var(double noise_var)
{
    const auto guard = lock();
    core_call(mimosm_irc_set_noise_var, d_core.get(), noise_var);
    d_config.noise_var = noise_var;
}

void irc_receiver::run(const buffers& io, size_t frames)
{
    const size_t second = layout().outputs[0].ports(),
                 reports = second + layout().outputs[1].ports();
    const mimosm_irc_output output{ io.out<gr_complex>(), io.out<float>(second),
                                    *io.out<gr_complex>(second), *io.out<float>(reports),
                                    *io.out<float>(reports + 1) };
    mimosm_irc_process(d_core.get(), io.in<gr_complex>(), *io.in<gr_complex>(d_config.n_rx),
                       &output, frames);
}

rb_receiver::sptr rb_receiver::make(const pilot_grid::sptr& grid, const pilot_grid::sptr& neighbour,
                                    int n_rx, double noise_var, const std::string& method,
                                    double interferer_var, int width)
{
    const mimosm_rb_config config{
        core_of(grid),
        core_of(neighbour),
        n_rx,
        choice<mimosm_rb_method>("method", method, { "mrc", "irc", "irc-dl", "ls-c", "lmmse-c" }),
        noise_var,
        interferer_var,
        width
    };
    auto core = core_create(mimosm_rb_receiver_create, mimosm_rb_receiver_destroy, &config);
    return sptr(new rb_receiver(grid, neighbour, config, std::move(core)));
}

rb_receiver::rb_receiver(pilot_grid::sptr grid, pilot_grid::sptr neighbour,
                         const mimosm_rb_config& config, core_ptr<mimosm_rb_receiver> core)
    : frame_block("rb_receiver", rb_ports(*grid, config.n_rx)),
      d_grid(std::move(grid)),
      d_neighbour(std::move(neighbour)),
      d_config(config),
      d_core(std::move(core))
{
}

void rb_receiver::set_noise_var(double noise_var)
{
    const auto guard = lock();
    core_call(mimosm_rb_receiver_set_powers, d_core.get(), noise_var, d_config.interferer_var);
    d_config.noise_var = noise_var;
}

void rb_receiver::set_interferer_var(double interferer_var)
{
    const auto guard = lock();
    core_call(mimosm_rb_receiver_set_powers, d_core.get(), d_config.noise_var, interferer_var);
    d_config.interferer_var = interferer_var;
}

void rb_receiver::run(const buffers& io, size_t frames)
{
    mimosm_rb_receiver_process(d_core.get(), io.in<gr_complex>(), *io.in<gr_complex>(d_config.n_rx),
                               *io.out<gr_complex>(), *io.out<float>(1), frames);
}

irc_preprocessor::sptr irc_preprocessor::make(const pilot_grid::sptr& grid, int n_rx,
                                              double noise_var, int outputs,
                                              const std::vector<complex_matrix>& words)
{
    flat_matrix entries;
    for (const auto& word : words) {
        const auto flat = flatten(word, "each of words", n_rx, outputs);
        entries.insert(entries.end(), flat.begin(), flat.end());
    }
    const mimosm_irc_preprocessor_config config{
        core_of(grid), n_rx, outputs, noise_var, words.empty() ? nullptr : entries.data(),
        words.size()
    };
    auto core =
        core_create(mimosm_irc_preprocessor_create, mimosm_irc_preprocessor_destroy, &config);
    return sptr(new irc_preprocessor(grid, n_rx, outputs, std::move(core)));
}

irc_preprocessor::irc_preprocessor(pilot_grid::sptr grid, int n_rx, int outputs,
                                   core_ptr<mimosm_irc_preprocessor> core)
    : frame_block("irc_preprocessor", preprocessor_ports(*grid, n_rx, outputs)),
      d_grid(std::move(grid)),
      d_core(std::move(core))
{
}

void irc_preprocessor::set_noise_var(double noise_var)
{
    const auto guard = lock();
    core_call(mimosm_irc_preprocessor_set_noise_var, d_core.get(), noise_var);
}

void irc_preprocessor::run(const buffers& io, size_t frames)
{
    const size_t outputs = layout().outputs[0].antennas;
    mimosm_irc_preprocessor_process(
        d_core.get(), io.in<gr_complex>(), *io.in<gr_complex>(layout().inputs[0].antennas),
        io.out<gr_complex>(), *io.out<gr_complex>(outputs), *io.out<float>(outputs + 1), frames);
}

} // namespace gr::mimosm
