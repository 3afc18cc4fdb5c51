/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"
#include <gnuradio/mimosm/burst_scheduler.h>

namespace gr::mimosm::bindings {

/* The block's thread calls it, and any thread may be the last to hold it. */
burst_scheduler::radio_clock to_clock(argument clock)
{
    if (clock.is_none())
        return {};
    if (!PyCallable_Check(clock.ptr()))
        refuse("clock", "a function that returns the radio's time in seconds", clock);
    const std::shared_ptr<PyObject> held(clock.inc_ref().ptr(), [](PyObject* function) {
        if (!Py_IsInitialized())
            return;
        const py::gil_scoped_acquire gil;
        Py_DECREF(function);
    });
    return [held] {
        const py::gil_scoped_acquire gil;
        try {
            return to_real("the result of clock", py::handle(held.get())());
        } catch (const std::exception& error) { // Python's needs the GIL for as long as it lives
            throw std::runtime_error(error.what());
        }
    };
}

} // namespace gr::mimosm::bindings
