/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Calls into the C core, with its errors as exceptions. */
#pragma once

#include <gnuradio/mimosm/api.h>

#include <new>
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

inline std::vector<std::string> core_names(const char* (*name_at)(unsigned))
{
    std::vector<std::string> names;
    while (const char* name = name_at(static_cast<unsigned>(names.size())))
        names.emplace_back(name);
    return names;
}

} // namespace gr::mimosm
