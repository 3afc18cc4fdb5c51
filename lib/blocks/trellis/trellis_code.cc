/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/trellis_code.h>

namespace gr::mimosm {

trellis_code::sptr trellis_code::make(const std::string& name)
{
    return sptr(new trellis_code(core_call(mimosm_trellis_code_create, name.c_str())));
}

trellis_code::sptr trellis_code::make(const std::vector<int>& generator, int n_tx,
                                      const std::string& modulation)
{
    if (n_tx < 1 || generator.size() % n_tx)
        throw std::invalid_argument("generator must have a whole row for each of n_tx antennas");
    const auto columns = static_cast<int>(std::min<size_t>(generator.size() / n_tx, INT32_MAX));
    return sptr(new trellis_code(
        core_call(mimosm_trellis_code_from_generator, generator.data(), n_tx, columns,
                  core_call(mimosm_trellis_psk_order, modulation.c_str()))));
}

trellis_code::sptr trellis_code::make(const mimosm_trellis_table& table)
{
    return sptr(new trellis_code(core_call(mimosm_trellis_code_from_table, &table)));
}

std::vector<std::string> trellis_code::listed_names()
{
    return core_names(mimosm_trellis_code_listed_name);
}

} // namespace gr::mimosm
