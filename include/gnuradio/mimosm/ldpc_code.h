/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/codebook.h>
#include <gnuradio/mimosm/core/ldpc.h>

namespace gr::mimosm {

/*! \brief An LDPC code of 5G NR, with its rate matching. Immutable. See core/ldpc.h. */
class MIMOSM_API ldpc_code
{
public:
    using sptr = std::shared_ptr<ldpc_code>;

    /*! A bare block of k information bits and e sent bits. */
    static sptr make(int k, int e, int rv = 0, int qm = 1);
    /*! A codebook sets qm and the order, which must then be left at 1 and null. */
    static sptr make(mimosm_ldpc_config config, const codebook::sptr& codebook = nullptr);

    const mimosm_ldpc_values& values() const { return *mimosm_ldpc_code_values(core()); }
    const mimosm_ldpc_config& config() const { return values().config; }
    size_t k() const { return config().k; }
    /*! Over all transmissions. */
    size_t sent() const { return values().sent; }
    /*! The floats in which the transmissions of one payload combine. */
    size_t buffer_size() const
    {
        return static_cast<size_t>(values().code_blocks) * values().length;
    }

    const mimosm_ldpc_code* core() const { return d_core.get(); }

private:
    explicit ldpc_code(core_ptr<mimosm_ldpc_code> core) : d_core(std::move(core)) {}

    core_ptr<mimosm_ldpc_code> d_core;
};

/*! The bits per symbol and the code rate of a modulation and coding scheme of TS 38.214. */
MIMOSM_API std::pair<int, double> ldpc_mcs(int index, int table = 1);

} // namespace gr::mimosm
