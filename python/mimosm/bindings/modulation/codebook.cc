/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"
#include <gnuradio/mimosm/codebook.h>

namespace gr::mimosm::bindings {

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

/* Two forms, so that either name can be given by keyword. */
void bind_codebook_constructors(bound_class<codebook>& type)
{
    py::options options;
    options.disable_function_signatures(); // they would show the arguments as objects
    type.def(py::init([](argument name) {
                 return py::isinstance<py::str>(name) ? to_codebook(name) : from_points(name);
             }),
             "name"_a, "__init__(self: codebook, name: str | ArrayLike) -> None\n");
    type.def(py::init(&from_points), "points"_a,
             "__init__(self: codebook, points: ArrayLike) -> None");
}

py::array points(const codebook& book, argument labels)
{
    std::vector<uint64_t> wanted;
    if (!labels.is_none())
        for (const auto label :
             to_array("labels", labels, "iu", "whole numbers").attr("ravel")().attr("tolist")())
            wanted.push_back(to_unsigned("labels", label));
    const auto values = labels.is_none() ? book.points() : book.points(wanted);
    return to_numpy(values, -1, book.slots(), book.n_tx()).attr("astype")("complex64");
}

py::str describe(const codebook& book)
{
    return py::str("<codebook {}: n_tx={}, bits={}, slots={}>")
        .format(book.name(), book.n_tx(), book.bits(), book.slots());
}

py::object bound(const codebook::sptr& book, int n_rx, argument snr_db, const std::string& kind,
                 argument error_var, bool approximate)
{
    if (kind != "codeword" && kind != "bit")
        refuse("kind", "'codeword' or 'bit'", py::str(kind));
    const dense_array<double> snr(to_array("snr_db", snr_db, "iuf", "a number or an array"));
    const std::vector<double> values(snr.data(), snr.data() + snr.size());
    const auto rate = kind == "bit" ? MIMOSM_BIT_ERROR_RATE : MIMOSM_CODEWORD_ERROR_RATE;
    const dense_array<double> given(
        to_array("error_var", error_var, "iuf", "a number or an array"));
    std::vector<double> errors(given.data(), given.data() + given.size());
    const bool known = given.ndim() == 0 && errors[0] == 0;
    if (given.ndim() == 0)
        errors.assign(values.size(), given.data()[0]);
    const auto bounds = released([&] {
        return known ? union_bound(book, n_rx, values, rate)
                     : mismatched_union_bound(book, n_rx, values, errors, rate, approximate);
    });
    if (snr.ndim() == 0)
        return py::float_(bounds[0]);
    return py::array(snr.size(), bounds.data()).attr("reshape")(snr.attr("shape"));
}

} // namespace gr::mimosm::bindings
