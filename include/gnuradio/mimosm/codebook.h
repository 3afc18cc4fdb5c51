/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/api.h>
#include <gnuradio/mimosm/core/codebook.h>
#include <gnuradio/mimosm/core/union_bound.h>

namespace gr::mimosm {

/*! \brief What is sent for each label. Immutable, with unit mean energy per channel use. */
class MIMOSM_API codebook
{
public:
    using sptr = std::shared_ptr<codebook>;

    /*! By name, in any letter case: "esm-4tx8b", "sm-4tx-16qam", "smx-2tx-qpsk", … */
    static sptr make(const std::string& name);
    /*! From points [label][slot][n_tx], at any scale. */
    static sptr make(const std::vector<std::complex<double>>& points, int slots, int n_tx);

    /*! The enhanced and multistream schemes for up to 8 antennas. */
    static std::vector<std::string> listed_names();

    std::string name() const { return mimosm_codebook_name(core()); }
    int n_tx() const { return mimosm_codebook_n_tx(core()); }
    int bits() const { return mimosm_codebook_bits(core()); }
    int slots() const { return mimosm_codebook_slots(core()); }
    /*! The symbols in a codeword of an orthogonal code, and 0 for other codebooks. */
    int code_symbols() const { return mimosm_codebook_code_symbols(core()); }
    /*! Mean energy per channel use before scaling, with QAM at odd coordinates. */
    double grid_energy() const { return mimosm_codebook_grid_energy(core()); }

    /*! All codewords, [label][slot][n_tx]. Refuses more than 2^25 values. */
    std::vector<std::complex<double>> points() const;
    std::vector<std::complex<double>> points(const std::vector<uint64_t>& labels) const;

    const mimosm_codebook* core() const { return d_core.get(); }

private:
    explicit codebook(core_ptr<mimosm_codebook> core) : d_core(std::move(core)) {}

    core_ptr<mimosm_codebook> d_core;
};

/*! Union bounds for ML detection in i.i.d. Rayleigh fading, one for each SNR. */
MIMOSM_API std::vector<double>
union_bound(const codebook::sptr& codebook, int n_rx, const std::vector<double>& snr_db,
            mimosm_error_rate_kind kind = MIMOSM_CODEWORD_ERROR_RATE);

/*! The same with an error in the channel estimate, one for each SNR. See mimosm_mismatch. */
MIMOSM_API std::vector<double>
mismatched_union_bound(const codebook::sptr& codebook, int n_rx, const std::vector<double>& snr_db,
                       const std::vector<double>& error_var,
                       mimosm_error_rate_kind kind = MIMOSM_CODEWORD_ERROR_RATE,
                       bool approximate = false);

} // namespace gr::mimosm
