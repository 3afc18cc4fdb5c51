/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "block_class.h"
#include <gnuradio/mimosm/burst_detector.h>
#include <gnuradio/mimosm/burst_shaping.h>
#include <gnuradio/mimosm/impairments.h>
#include <gnuradio/mimosm/phase_tracker.h>

namespace gr::mimosm::bindings {

namespace {

py::array process(buffered_block& block, argument rx, argument last)
{
    const input_arrays in({ port_group::signals("rx", 1, block.antennas()) }, py::make_tuple(rx));
    const bool ends = to_bool("last", last);
    const auto outputs = released([&] {
        return block.process(reinterpret_cast<const gr_complex* const*>(in.ports.data()),
                             in.lengths[0], ends);
    });
    py::array_t<gr_complex> array({ outputs.size(), outputs[0].size() });
    for (size_t a = 0; a < outputs.size(); a++)
        std::copy(outputs[a].begin(), outputs[a].end(),
                  array.mutable_data() + a * outputs[a].size());
    return std::move(array);
}

py::list found(burst_detector& block)
{
    py::list bursts;
    for (const auto& burst : released([&] { return block.found(); }))
        bursts.append(py::dict("start"_a = burst.start, "first"_a = burst.first,
                               "frequency_offset"_a = burst.frequency_offset,
                               "power_db"_a = 10 * std::log10(burst.power),
                               "quality"_a = burst.quality));
    return bursts;
}

impairments::sptr make_impairments(argument antennas, argument frequency_offset, argument clock_ppm,
                                   argument phase_noise, argument gains_db, argument phases,
                                   argument skews, argument phase_hold, argument iq_gain_db,
                                   argument iq_phase, argument dc, argument clip,
                                   argument drop_period, argument drop_length, argument independent,
                                   argument samp_rate, argument seed)
{
    const int count = to_int("antennas", antennas);
    const auto each = [count](const char* name, argument value) {
        if (value.is_none())
            refuse(name, "a number, or one for each antenna", value);
        return to_links(name, value, 1, count);
    };
    const auto offsets = each("frequency_offset", frequency_offset),
               gains = each("gains_db", gains_db), turns = each("phases", phases),
               delays = each("skews", skews);
    const py::array constant = to_array("dc", dc, "iufc", "a number");
    if (constant.ndim())
        refuse("dc", "a number", dc);
    return impairments::make({ count, offsets.data(), to_real("clock_ppm", clock_ppm),
                               to_real("phase_noise", phase_noise),
                               to_bool("independent", independent), gains.data(), turns.data(),
                               delays.data(), to_int("phase_hold", phase_hold),
                               to_real("iq_gain_db", iq_gain_db), to_real("iq_phase", iq_phase),
                               constant.attr("item")().cast<std::complex<double>>(),
                               to_real("clip", clip), to_int("drop_period", drop_period),
                               to_int("drop_length", drop_length), to_unsigned("seed", seed) },
                             to_real("samp_rate", samp_rate));
}

} // namespace

void bind_bursts(py::module_& module)
{
    py::class_<buffered_block, gr::block, gr::basic_block, std::shared_ptr<buffered_block>>(
        module, "buffered_block",
        "The base of the blocks whose output does not keep step with their input.")
        .def("process", &process, "rx"_a, "last"_a = false,
             "Run the block on [antenna, time], without the scheduler. Each call continues the "
             "stream, and `last` ends it.")
        .def("reset", &buffered_block::reset, without_gil(), "Go back to the start of the stream.");

    block_class<impairments, buffered_block>(
        module, "impairments", R"(rx -> rx, as real radios would have it, and 16 samples later.

frequency_offset (Hz), gains_db, phases (degrees), skews (samples): one for all antennas, or one each.
clock_ppm: by how much the transmitter's sampling clock is faster.
phase_noise: the rms step of a random walk, in radians per sample; with independent, one per antenna.
phase_hold: each antenna takes a random phase after so many samples; 0 is none.
iq_gain_db, iq_phase: of Q against I. clip: the largest Re and Im; 0 is none.
drop_period, drop_length: so many samples are lost after each period.)")
        .def(py::init(&make_impairments), "antennas"_a, "frequency_offset"_a = 0, "clock_ppm"_a = 0,
             "phase_noise"_a = 0, "gains_db"_a = 0, "phases"_a = 0, "skews"_a = 0,
             "phase_hold"_a = 0, "iq_gain_db"_a = 0, "iq_phase"_a = 0, "dc"_a = 0, "clip"_a = 0,
             "drop_period"_a = 0, "drop_length"_a = 0, "independent"_a = false, "samp_rate"_a = 1,
             "seed"_a = 0)
        .def("set_frequency_offset",
             real_setter("frequency_offset", &impairments::set_frequency_offset),
             "frequency_offset"_a);

    block_class<burst_detector, buffered_block>(
        module, "burst_detector",
        R"(rx -> whole bursts: on time, without their frequency offset, and with a power of 1.

threshold: the least share of the training that must fit.
max_offset: the largest frequency offset in Hz; by default 0.04 of samp_rate.)")
        .def(py::init([](argument format, argument n_rx, argument threshold, argument max_offset,
                         argument samp_rate) {
                 return burst_detector::make(
                     to_format(format), to_int("n_rx", n_rx), to_real("threshold", threshold),
                     to_optional_real("max_offset", max_offset), to_real("samp_rate", samp_rate));
             }),
             "format"_a, "n_rx"_a, "threshold"_a = 0.3, "max_offset"_a = py::none(),
             "samp_rate"_a = 1)
        .def("found", &found,
             "Takes what process has learned of each burst since the last call: start, first, "
             "frequency_offset, power_db and quality.");

    block_class<phase_tracker>(
        module, "phase_tracker",
        R"(rx (the grids of bursts) -> rx, csi, and for each burst clock_ppm and the frequency that was left.

Estimates the channel from the training, and takes out the phase and the sampling clock's drift.
phase: 'common', 'independent' for an oscillator at each transmit antenna, or 'fixed'.)")
        .def(py::init([](argument format, argument n_rx, argument phase, argument track_clock) {
                 return phase_tracker::make(to_format(format), to_int("n_rx", n_rx),
                                            to_text("phase", phase),
                                            to_bool("track_clock", track_clock));
             }),
             "format"_a, "n_rx"_a, "phase"_a = "common", "track_clock"_a = true);

    block_class<noise_estimator>(
        module, "noise_estimator",
        R"(rx, csi (whole frames) -> both at a noise variance of 1, and snr_db for each frame.

keep_pilots: the outputs cover every element, and not only the data.)")
        .def(py::init([](argument grid, argument n_rx, argument keep_pilots) {
                 return noise_estimator::make(to_grid(grid), to_int("n_rx", n_rx),
                                              to_bool("keep_pilots", keep_pilots));
             }),
             "grid"_a, "n_rx"_a, "keep_pilots"_a = false);

    block_class<pulse_shaper>(module, "pulse_shaper",
                              R"(tx (the symbols of single-carrier bursts) -> their samples.)")
        .def(py::init([](argument format) { return pulse_shaper::make(to_format(format)); }),
             "format"_a);

    block_class<symbol_sampler>(
        module, "symbol_sampler",
        R"(rx (single-carrier bursts) -> their symbols, by the matched filter, and clock_ppm for each.)")
        .def(py::init([](argument format, argument n_rx) {
                 return symbol_sampler::make(to_format(format), to_int("n_rx", n_rx));
             }),
             "format"_a, "n_rx"_a);

    block_class<burst_shaper>(
        module, "burst_shaper",
        R"(tx (bursts of `length` samples) -> tx, scaled, limited to full scale, and tagged for a radio.

padding: zeros after each burst; a quarter as many come before it.)")
        .def(py::init([](argument n_tx, argument length, argument backoff_db, argument padding,
                         argument length_tag) {
                 return burst_shaper::make(to_int("n_tx", n_tx), to_int("length", length),
                                           to_real("backoff_db", backoff_db),
                                           to_int("padding", padding),
                                           to_text("length_tag", length_tag));
             }),
             "n_tx"_a, "length"_a, "backoff_db"_a = 12, "padding"_a = 64,
             "length_tag"_a = "packet_len")
        .def("set_backoff_db", real_setter("backoff_db", &burst_shaper::set_backoff_db),
             "backoff_db"_a);
}

} // namespace gr::mimosm::bindings
