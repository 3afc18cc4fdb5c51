/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/api.h>
#include <gnuradio/mimosm/core/pilot_grid.h>

#include <optional>

namespace gr::mimosm {

/*! What all presets of pilot_grid take. */
struct preset_options {
    double pilot_power = 1; //!< of a pilot element, over all antennas; data has 1
    /*! Hz, and seconds. By default those of the standard, or else 0 and 1. */
    std::optional<double> subcarrier_spacing = {}, symbol_time = {};
    int span = 1;
    std::string order = "frequency";
    bool null_dc = false; //!< the subcarriers leave out bin 0
};

/*! \brief Where pilots and data sit in a frame. Immutable. See mimosm_pilot_grid_config. */
class MIMOSM_API pilot_grid
{
public:
    using sptr = std::shared_ptr<pilot_grid>;

    /*!
     * \param pilots [symbol][subcarrier][n_tx]
     * \param data_mask [symbol][subcarrier]
     * \param order "frequency" or "time": the axis along which the data runs first
     */
    static sptr make(const std::vector<std::complex<double>>& pilots,
                     const std::vector<uint8_t>& data_mask, int n_subcarriers,
                     double subcarrier_spacing = 0, double symbol_time = 1,
                     const std::vector<int>& subcarriers = {}, int span = 1,
                     const std::string& order = "frequency");

    static sptr preamble(int n_tx, int data_symbols = 64, int n_subcarriers = 1, int repeats = 1,
                         bool orthogonal = false, const preset_options& options = {});
    /*! `length` is the span. */
    static sptr psam(int n_tx, int spacing = 8, int length = 6, preset_options options = {});
    static sptr comb(int n_tx, int n_subcarriers = 48, int spacing = 6, int symbols = 1,
                     const preset_options& options = {});
    static sptr lte(int n_tx, int resource_blocks = 1, int cell_id = 0,
                    const preset_options& options = {});
    static sptr wifi(int n_tx, int data_symbols = 20, const preset_options& options = {});
    /*! Its data always runs along time first. */
    static sptr ht40(int n_tx, int data_symbols = 2, preset_options options = {});

    const mimosm_pilot_grid_values& values() const { return *mimosm_pilot_grid_get(core()); }
    int n_tx() const { return values().config.n_tx; }
    /*! The elements of a frame, and those that carry data. */
    size_t size() const { return values().size; }
    size_t n_data() const { return values().n_data; }
    /*! The FFT bins, for an OFDM block. */
    std::vector<int> subcarriers() const;

    const mimosm_pilot_grid* core() const { return d_core.get(); }

private:
    explicit pilot_grid(mimosm_pilot_grid* core) : d_core(core, mimosm_pilot_grid_destroy) {}

    core_ptr<mimosm_pilot_grid> d_core;
};

} // namespace gr::mimosm
