/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/ldpc_code.h>

namespace gr::mimosm {

ldpc_code::sptr ldpc_code::make(int k, int e, int rv, int qm)
{
    mimosm_ldpc_config config{};
    config.k = k;
    config.e = e;
    config.rv[0] = rv;
    config.qm = qm;
    return make(config);
}

ldpc_code::sptr ldpc_code::make(mimosm_ldpc_config config, const codebook::sptr& codebook)
{
    std::vector<int> order;
    if (codebook) {
        if (config.order || (config.qm != 1 && config.qm != codebook->bits()))
            throw std::invalid_argument(
                "the codebook sets qm = " + std::to_string(codebook->bits()) +
                " and the order, so leave those out");
        order.resize(config.qm = codebook->bits());
        core_call(mimosm_ldpc_label_order, codebook->core(), order.data());
        config.order = order.data();
    }
    return sptr(
        new ldpc_code(core_create(mimosm_ldpc_code_create, mimosm_ldpc_code_destroy, &config)));
}

std::pair<int, double> ldpc_mcs(int index, int table)
{
    std::pair<int, double> scheme;
    core_call(mimosm_ldpc_mcs, table, index, &scheme.first, &scheme.second);
    return scheme;
}

} // namespace gr::mimosm
