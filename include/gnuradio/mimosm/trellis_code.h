/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/codebook.h>
#include <gnuradio/mimosm/core/trellis_code.h>

namespace gr::mimosm {

/*! \brief A space-time trellis code. Immutable. See core/trellis_code.h. */
class MIMOSM_API trellis_code
{
public:
    using sptr = std::shared_ptr<trellis_code>;

    /*! A listed name such as "qpsk-8-pcsi", or a generator such as "qpsk-20122-22210". */
    static sptr make(const std::string& name);
    /*! \param generator [n_tx][columns] */
    static sptr make(const std::vector<int>& generator, int n_tx, const std::string& modulation);
    static sptr make(const mimosm_trellis_table& table);

    static std::vector<std::string> listed_names();

    const mimosm_trellis_code_values& values() const { return *mimosm_trellis_code_get(core()); }
    int n_tx() const { return values().n_tx; }
    /*! Per step. */
    int bits() const { return values().bits; }
    /*! The channel uses of a packet, its tail included. */
    size_t uses(int packet) const
    {
        return (static_cast<size_t>(packet) + values().tail) * values().slots;
    }

    const mimosm_trellis_code* core() const { return d_core.get(); }

private:
    explicit trellis_code(mimosm_trellis_code* core) : d_core(core, mimosm_trellis_code_destroy) {}

    core_ptr<mimosm_trellis_code> d_core;
};

} // namespace gr::mimosm
