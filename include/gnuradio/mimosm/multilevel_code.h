/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/multilevel.h>
#include <gnuradio/mimosm/information.h>

namespace gr::mimosm {

/*! \brief An LDPC code for each bit of a codebook's labels. Immutable. See core/multilevel.h. */
class MIMOSM_API multilevel_code
{
public:
    using sptr = std::shared_ptr<multilevel_code>;

    static sptr make(const mimosm::codebook::sptr& codebook, double rate, int uses,
                     const channel_ensemble& stats);
    /*! With the data bits of each level given. */
    static sptr from_sizes(const mimosm::codebook::sptr& codebook, int uses,
                           const std::vector<int>& sizes);

    const mimosm::codebook::sptr& codebook() const { return d_codebook; }
    int uses() const { return values().uses; }
    /*! The data bits of a block. */
    int k() const { return values().k; }
    /*! Its label bits. */
    int sent() const { return values().sent; }
    std::vector<int> sizes() const
    {
        return { &values().sizes[0], &values().sizes[d_codebook->bits()] };
    }

    const mimosm_multilevel_code* core() const { return d_core.get(); }

private:
    multilevel_code(mimosm::codebook::sptr book, core_ptr<mimosm_multilevel_code> core)
        : d_codebook(std::move(book)), d_core(std::move(core))
    {
    }
    const mimosm_multilevel_values& values() const
    {
        return *mimosm_multilevel_code_values(core());
    }

    mimosm::codebook::sptr d_codebook;
    core_ptr<mimosm_multilevel_code> d_core;
};

} // namespace gr::mimosm
