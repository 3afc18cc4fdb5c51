/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "coding/receiver_ports.h"
#include "core_call.h"
#include <gnuradio/mimosm/iterative_receiver.h>

namespace gr::mimosm {

iterative_receiver::sptr
iterative_receiver::make(const codebook::sptr& codebook, const ldpc_code::sptr& code, int n_rx,
                         double noise_var, int64_t hold, int passes, const std::string& detector,
                         int iterations, bool weighted, bool verdict, bool per_stream,
                         const pilot_grid::sptr& grid, const channel_stats::sptr& stats)
{
    const auto method =
        choice<mimosm_iterated_detector>("detector", detector, { "ml", "mmse-pic", "ep", "kbest" });
    const mimosm_iterative_config config{
        core_of(codebook), core_of(code), n_rx,          noise_var,     hold, method, passes,
        iterations,        per_stream,    core_of(grid), core_of(stats)
    };
    auto core =
        core_create(mimosm_iterative_receiver_create, mimosm_iterative_receiver_destroy, &config);
    const mimosm_iterative_unit unit = mimosm_iterative_receiver_unit(core.get());
    const decoding_shape shape{ static_cast<size_t>(codebook->n_tx()),
                                static_cast<size_t>(n_rx),
                                hold,
                                unit.uses,
                                unit.blocks,
                                code->k() };
    port_layout layout = decoding_ports(shape, weighted, verdict);
    if (grid) // a tag may mark each frame of a block
        layout.start_step = layout.steady_uses = grid->size();
    return sptr(new iterative_receiver(codebook, code, grid, std::move(layout), std::move(core)));
}

iterative_receiver::iterative_receiver(codebook::sptr codebook, ldpc_code::sptr code,
                                       pilot_grid::sptr grid, port_layout layout,
                                       core_ptr<mimosm_iterative_receiver> core)
    : frame_block("iterative_receiver", std::move(layout)),
      d_codebook(std::move(codebook)),
      d_code(std::move(code)),
      d_grid(std::move(grid)),
      d_core(std::move(core))
{
}

void iterative_receiver::set_noise_var(double noise_var)
{
    const auto guard = lock();
    core_call(mimosm_iterative_receiver_set_noise_var, d_core.get(), noise_var);
}

void iterative_receiver::run(const buffers& io, size_t frames)
{
    run_decoding(mimosm_iterative_receiver_process, d_core.get(), layout(), io, frames);
}

void iterative_receiver::skip(const buffers& io, size_t uses)
{
    mimosm_iterative_receiver_skip(d_core.get(), *io.in<gr_complex>(layout().inputs[0].antennas),
                                   uses);
}

} // namespace gr::mimosm
