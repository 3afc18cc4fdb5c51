/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/api.h>

#include <cstdint>

namespace gr::mimosm {

/*!
 * \brief Neighbouring ports of one kind and rate, such as a block's antennas.
 *
 * A block's clock counts channel uses. A frame is a fixed number of them.
 */
struct MIMOSM_API port_group {
    enum class item_type { bit, real, complex };
    enum class timing {
        each_frame,   //!< `items` in every frame
        period_start, //!< `items` at the first use of every period
        period_end,   //!< `items` after the last use of every period
    };

    std::string name;
    item_type type = item_type::complex;
    size_t items = 1;
    size_t antennas = 0;       //!< one port for each; 0 for a lone port
    std::vector<size_t> shape; //!< of one item; empty for a scalar
    timing when = timing::each_frame;
    uint64_t period = 1; //!< channel uses; 0 is for ever

    static port_group bits(std::string name, size_t per_frame);
    static port_group reals(std::string name, size_t per_frame, size_t antennas = 0);
    static port_group signals(std::string name, size_t per_frame, size_t antennas);
    static port_group csi(size_t n_rx, size_t n_tx, uint64_t hold, size_t per_hold = 1);
    static port_group held(std::string name, size_t rows, size_t columns, uint64_t hold,
                           size_t per_hold = 1);
    static port_group decisions(bool soft, size_t per_frame);
    static port_group matrices(std::string name, size_t per_frame, size_t rows, size_t columns,
                               item_type type = item_type::complex);
    static port_group reports(std::string name, uint64_t period);

    size_t ports() const { return antennas ? antennas : 1; }
    size_t item_size() const;
    bool is_matrix() const { return shape.size() == 2; }
    bool is_for_ever() const { return when != timing::each_frame && period == 0; }

    /*! The items that pass during `uses` channel uses from `clock` on. */
    size_t items_in(uint64_t clock, size_t uses, size_t frame_uses) const;
    /*! The most channel uses from `clock` on for which `available` items are enough. */
    size_t uses_for(uint64_t clock, size_t available, size_t frame_uses) const;
};

} // namespace gr::mimosm
