/* SPDX-License-Identifier: GPL-3.0-or-later */
/* For C objects that hold FFT plans. */
#pragma once

#include "core_call.h"
#include <gnuradio/fft/fft.h>

namespace gr::mimosm {

/* As core_create. GNU Radio's FFT blocks use FFTW's wisdom under their own lock, so we take it. */
template <auto Destroy, typename T, typename Config>
core_ptr<T> create_with_plans(T* (*create)(const Config*, mimosm_error*), const Config& config)
{
    const std::lock_guard guard(fft::planner::mutex());
    return { core_call(create, &config), [](T* core) {
                const std::lock_guard again(fft::planner::mutex());
                Destroy(core);
            } };
}

} // namespace gr::mimosm
