/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Calls into the C core: its arguments from C++ values, and its errors as exceptions. */
#pragma once

#include <gnuradio/mimosm/api.h>

#include <strings.h>

#include <new>
#include <optional>
#include <stdexcept>

namespace gr::mimosm {

/* Calls a function whose last parameter is an error and whose result is false on failure. */
template <typename Function, typename... Arguments>
auto core_call(Function function, Arguments... arguments)
{
    mimosm_error error{};
    const auto result = function(arguments..., &error);
    if (!result && error.status == MIMOSM_OUT_OF_MEMORY)
        throw std::bad_alloc();
    if (!result)
        throw std::invalid_argument(error.message);
    return result;
}

template <typename T, typename Create, typename... Arguments>
core_ptr<T> core_create(Create create, void (*destroy)(T*), Arguments... arguments)
{
    return { core_call(create, arguments...), destroy };
}

/* The C object of a description, or null, which the core reports. */
template <typename Description>
auto core_of(const std::shared_ptr<Description>& description)
{
    return description ? description->core() : nullptr;
}

template <typename T>
const T* pointer_to(const std::optional<T>& value)
{
    return value ? &*value : nullptr;
}

/* The place of `value` among `names`, in any letter case. */
template <typename Enum>
Enum choice(const std::string& parameter, const std::string& value,
            const std::vector<std::string>& names)
{
    std::string listed;
    for (size_t i = 0; i < names.size(); i++) {
        if (strcasecmp(value.c_str(), names[i].c_str()) == 0)
            return static_cast<Enum>(i);
        listed += (i == 0 ? "" : i + 1 < names.size() ? ", " : " or ") + names[i];
    }
    throw std::invalid_argument(parameter + " must be " + listed + ", not \"" + value + "\"");
}

inline void require_range(const std::string& name, int64_t value, int64_t low, int64_t high)
{
    if (value < low || value > high)
        throw std::invalid_argument(name + " must be from " + std::to_string(low) + " to " +
                                    std::to_string(high) + ", not " + std::to_string(value));
}

inline void require_samp_rate(double samp_rate)
{
    if (!(samp_rate >= 1e-6 && samp_rate <= 1e12))
        throw std::invalid_argument("samp_rate must be from 1e-06 to 1e+12, not " +
                                    std::to_string(samp_rate));
}

/* An optional output that the block needs itself: the port, or else `spare`. */
inline float* port_or(float* port, std::vector<float>& spare, size_t items)
{
    spare.resize(port ? 0 : items);
    return port ? port : spare.data();
}

using flat_matrix = std::vector<std::complex<double>>;

inline flat_matrix flatten(const std::vector<flat_matrix>& matrix, const std::string& name,
                           size_t rows, size_t columns)
{
    flat_matrix entries;
    for (const auto& row : matrix) {
        if (row.size() != columns)
            break;
        entries.insert(entries.end(), row.begin(), row.end());
    }
    if (matrix.empty() || matrix.size() != rows || entries.size() != rows * columns)
        throw std::invalid_argument(name + " must be a " + std::to_string(rows) + "x" +
                                    std::to_string(columns) + " matrix, not " +
                                    std::to_string(matrix.size()) + "x" +
                                    std::to_string(matrix.empty() ? 0 : matrix.back().size()));
    return entries;
}

inline std::vector<std::string> core_names(const char* (*name_at)(unsigned))
{
    std::vector<std::string> names;
    while (const char* name = name_at(static_cast<unsigned>(names.size())))
        names.emplace_back(name);
    return names;
}

} // namespace gr::mimosm
