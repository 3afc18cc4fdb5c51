/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "block_class.h"
#include <gnuradio/mimosm/bit_source.h>
#include <gnuradio/mimosm/mapper.h>

namespace gr::mimosm::bindings {

namespace {

codebook::sptr from_points(argument value)
{
    const char* expected = "a name, or an array [label], [label, n_tx] or [label, slot, n_tx]";
    const dense_array<std::complex<double>> array(to_array("points", value, "iufc", expected));
    const auto axes = array.ndim();
    if (axes < 1 || axes > 3 || array.size() == 0)
        refuse("points", expected, value);
    return codebook::make({ array.data(), array.data() + array.size() },
                          axes == 3 ? static_cast<int>(array.shape(1)) : 1,
                          axes > 1 ? static_cast<int>(array.shape(axes - 1)) : 1);
}

py::array points(const codebook& book, argument labels)
{
    std::vector<uint64_t> wanted;
    if (!labels.is_none())
        for (const auto label :
             to_array("labels", labels, "iu", "whole numbers").attr("ravel")().attr("tolist")())
            wanted.push_back(to_unsigned("labels", label));
    const auto values = labels.is_none() ? book.points() : book.points(wanted);
    return py::array(static_cast<py::ssize_t>(values.size()), values.data())
        .attr("astype")("complex64")
        .attr("reshape")(-1, book.slots(), book.n_tx());
}

py::object bound(argument book, argument n_rx, argument snr_db, argument kind, argument error_var,
                 argument approximate)
{
    const std::string which = to_text("kind", kind);
    if (which != "codeword" && which != "bit")
        refuse("kind", "'codeword' or 'bit'", kind);
    const dense_array<double> snr(to_array("snr_db", snr_db, "iuf", "a number or an array"));
    const std::vector<double> values(snr.data(), snr.data() + snr.size());
    const auto chosen = to_codebook(book);
    const int antennas = to_int("n_rx", n_rx);
    const auto rate = which == "bit" ? MIMOSM_BIT_ERROR_RATE : MIMOSM_CODEWORD_ERROR_RATE;
    const dense_array<double> given(
        to_array("error_var", error_var, "iuf", "a number or an array"));
    std::vector<double> errors(given.data(), given.data() + given.size());
    const bool known = given.ndim() == 0 && errors[0] == 0,
               thesis = to_bool("approximate", approximate);
    if (given.ndim() == 0)
        errors.assign(values.size(), given.data()[0]);
    const auto bounds = released([&] {
        return known ? union_bound(chosen, antennas, values, rate)
                     : mismatched_union_bound(chosen, antennas, values, errors, rate, thesis);
    });
    if (snr.ndim() == 0)
        return py::float_(bounds[0]);
    return py::array(snr.size(), bounds.data()).attr("reshape")(snr.attr("shape"));
}

} // namespace

void bind_modulation(py::module_& module)
{
    py::class_<codebook, codebook::sptr>(
        module, "codebook", R"(What is sent for each label, with unit mean energy per channel use.

codebook(name): esm-4tx8b, esm-type2-10, msm-10, ssk-8tx, sm-4tx-16qam, qsm-4tx-16qam,
gsm-4tx-2-qpsk, smx-2tx-qpsk, alamouti-qpsk, ostbc-4tx-r34-qpsk, stbcsm-4tx-qpsk,
pairs-5tx-bpsk and their kin, in any letter case.
codebook(points): an array [label], [label, n_tx] or [label, slot, n_tx], at any scale.)")
        .def(py::init([](argument name) {
                 return py::isinstance<py::str>(name) ? to_codebook(name) : from_points(name);
             }),
             "name"_a)
        .def(py::init(&from_points), "points"_a)
        .def_static("listed_names", &codebook::listed_names,
                    "The enhanced and multistream schemes for up to 8 antennas.")
        .def_property_readonly("name", &codebook::name)
        .def_property_readonly("n_tx", &codebook::n_tx)
        .def_property_readonly("bits", &codebook::bits, "Bits per codeword.")
        .def_property_readonly("slots", &codebook::slots, "Channel uses per codeword.")
        .def_property_readonly(
            "code_symbols", &codebook::code_symbols,
            "The symbols in a codeword of an orthogonal code, and 0 for other codebooks.")
        .def_property_readonly(
            "grid_energy", &codebook::grid_energy,
            "Mean energy per channel use before scaling, with QAM at odd coordinates.")
        .def("points", &points, "labels"_a = py::none(),
             "The codewords [label, slot, n_tx]: all, or those of `labels`.")
        .def("__str__", &codebook::name) // short enough for a block in Companion
        .def("__repr__", [](const codebook& book) {
            return py::str("<codebook {}: n_tx={}, bits={}, slots={}>")
                .format(book.name(), book.n_tx(), book.bits(), book.slots());
        });

    module.def(
        "union_bound", &bound, "codebook"_a, "n_rx"_a, "snr_db"_a, "kind"_a = "codeword",
        "error_var"_a = 0, "approximate"_a = false,
        R"(The union bound on the 'codeword' or 'bit' error rate of ML detection in i.i.d. Rayleigh fading.

error_var: the variance per entry of an independent error in the detector's channel; a number, or
one for each SNR. approximate takes Karim's formula for that, in place of the exact one.)");

    block_class<mapper>(module, "mapper",
                        "bits -> tx. Sends the codeword of each label, most significant bit first.")
        .def(py::init([](argument book) { return mapper::make(to_codebook(book)); }), "codebook"_a);

    block_class<bit_source>(module, "bit_source",
                            "-> bits. Uniform random bits, the same for the same seed.")
        .def(py::init([](argument seed) { return bit_source::make(to_unsigned("seed", seed)); }),
             "seed"_a = 0);
}

} // namespace gr::mimosm::bindings
