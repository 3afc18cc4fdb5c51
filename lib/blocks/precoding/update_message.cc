/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "precoding/update_message.h"

#include "core_call.h"
#include "messages.h"

#include <algorithm>
#include <cmath>

namespace gr::mimosm {

namespace {

std::vector<std::pair<const char*, int>> sizes_of(const update_format& format)
{
    std::vector<std::pair<const char*, int>> sizes{
        { format.precoders ? "n_tx" : "n_rx", format.rows },
        { format.precoders ? "streams" : "n_tx", format.columns },
        { "subcarriers", format.subcarriers },
    };
    if (format.codebook)
        sizes.emplace_back("size", format.codebook->values().size);
    return sizes;
}

uint64_t whole_number(const pmt::pmt_t& value, const std::string& key)
{
    if (!value || !(pmt::is_uint64(value) || (pmt::is_integer(value) && pmt::to_long(value) > 0)) ||
        !pmt::to_uint64(value))
        throw std::invalid_argument(key + " must be a whole number from 1");
    return pmt::to_uint64(value);
}

template <typename T>
void require_below(const std::vector<T>& values, const std::string& key, int limit)
{
    for (const T value : values)
        require_range(key, value, 0, limit - 1);
}

std::vector<gr_complex> named_words(const update_format& format, const pmt::pmt_t& indices,
                                    const pmt::pmt_t& turns)
{
    if (!format.codebook)
        throw std::invalid_argument("it has indices, but this block has no codebook");
    const auto subcarriers = static_cast<size_t>(format.subcarriers);
    const size_t groups = pmt::is_u16vector(indices) ? pmt::length(indices) : 0;
    if (!groups || subcarriers % groups)
        throw std::invalid_argument("indices must be a u16vector whose length divides " +
                                    std::to_string(subcarriers));
    if (turns && !(pmt::is_u8vector(turns) && pmt::length(turns) == groups))
        throw std::invalid_argument("turns must be a u8vector as long as indices");
    const auto words = pmt::u16vector_elements(indices);
    const auto quarters = turns ? pmt::u8vector_elements(turns) : std::vector<uint8_t>();
    require_below(words, "indices", format.codebook->values().size);
    require_below(quarters, "turns", 4);
    std::vector<gr_complex> matrices(subcarriers * format.entries());
    mimosm_precoder_codebook_expand(format.codebook->core(), words.data(),
                                    turns ? quarters.data() : nullptr, subcarriers,
                                    subcarriers / groups, matrices.data());
    return matrices;
}

std::vector<gr_complex> given_matrices(const update_format& format, const pmt::pmt_t& values)
{
    const size_t entries = format.entries(), length = entries * format.subcarriers;
    if (!values || !pmt::is_c32vector(values) || pmt::length(values) != length)
        throw std::invalid_argument(format.name() + " must be a c32vector of " +
                                    std::to_string(length) + " entries");
    auto matrices = pmt::c32vector_elements(values);
    for (size_t first = 0; first < length; first += entries) {
        double energy = 0;
        for (size_t i = first; i < first + entries; i++)
            energy += std::norm(std::complex<double>(matrices[i]));
        if (!std::isfinite(energy))
            throw std::invalid_argument(format.name() + " must be finite");
        // A message must not be able to overdrive the transmitter.
        if (format.precoders && energy > 1.01 * format.columns)
            throw std::invalid_argument(
                "precoder must have an energy of at most 1 for each stream");
    }
    return matrices;
}

} // namespace

pmt::pmt_t write_update(const update_format& format, const mimosm_update& update, int group)
{
    auto message = dictionary({ { "update", pmt::from_uint64(update.number) } });
    const auto add = [&](const std::string& key, const pmt::pmt_t& value) {
        message = pmt::dict_add(message, pmt::intern(key), value);
    };
    for (const auto& [key, size] : sizes_of(format))
        add(key, pmt::from_long(size));
    const auto groups = static_cast<size_t>(format.subcarriers / group);
    if (update.indices)
        add("indices", pmt::init_u16vector(groups, update.indices));
    else
        add(format.name(),
            pmt::init_c32vector(format.subcarriers * format.entries(), update.matrices));
    if (update.turns)
        add("turns", pmt::init_u8vector(groups, update.turns));
    return message;
}

std::pair<uint64_t, std::vector<gr_complex>> read_update(const update_format& format,
                                                         const pmt::pmt_t& message)
{
    if (!message || !pmt::is_dict(message))
        throw std::invalid_argument("it must be a dictionary");
    const uint64_t number = whole_number(entry(message, "update"), "update");
    for (const auto& [key, size] : sizes_of(format)) {
        const auto given = entry(message, key);
        if (given && whole_number(given, key) != static_cast<uint64_t>(size))
            throw std::invalid_argument(std::string(key) + " must be " + std::to_string(size) +
                                        ", not " + pmt::write_string(given));
    }
    const auto indices = format.precoders ? entry(message, "indices") : nullptr;
    return { number, indices ? named_words(format, indices, entry(message, "turns"))
                             : given_matrices(format, entry(message, format.name())) };
}

} // namespace gr::mimosm
