/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/codebook.h>

#include <numeric>

namespace gr::mimosm {

codebook::sptr codebook::make(const std::string& name)
{
    if (name.find('\0') != std::string::npos)
        throw std::invalid_argument("a codebook name must not hold a NUL character");
    return sptr(
        new codebook(core_create(mimosm_codebook_create, mimosm_codebook_destroy, name.c_str())));
}

codebook::sptr codebook::make(const std::vector<std::complex<double>>& points, int slots, int n_tx)
{
    const size_t entries =
        slots > 0 && n_tx > 0 ? static_cast<size_t>(slots) * static_cast<size_t>(n_tx) : 1;
    if (points.size() % entries)
        throw std::invalid_argument("points must hold whole codewords of slots x n_tx values");
    return sptr(new codebook(core_create(mimosm_codebook_from_points, mimosm_codebook_destroy,
                                         points.data(), points.size() / entries, slots, n_tx)));
}

std::vector<std::string> codebook::listed_names()
{
    return core_names(mimosm_codebook_listed_name);
}

std::vector<std::complex<double>> codebook::points() const
{
    if (bits() > 25 || (int64_t{ slots() } * n_tx()) << bits() > 1 << 25)
        throw std::invalid_argument("codebook " + name() + " has 2^" + std::to_string(bits()) +
                                    " codewords, too many to list; pass the labels that you want");
    std::vector<uint64_t> labels(size_t{ 1 } << bits());
    std::iota(labels.begin(), labels.end(), 0);
    return points(labels);
}

std::vector<std::complex<double>> codebook::points(const std::vector<uint64_t>& labels) const
{
    const size_t entries = static_cast<size_t>(slots()) * static_cast<size_t>(n_tx());
    std::vector<std::complex<double>> result(labels.size() * entries);
    for (size_t i = 0; i < labels.size(); i++) {
        if (bits() < 64 && labels[i] >> bits())
            throw std::invalid_argument("labels must be from 0 to 2^" + std::to_string(bits()) +
                                        " - 1, not " + std::to_string(labels[i]));
        mimosm_codebook_codeword(core(), labels[i], &result[i * entries]);
    }
    return result;
}

std::vector<double> union_bound(const codebook::sptr& codebook, int n_rx,
                                const std::vector<double>& snr_db, mimosm_error_rate_kind kind)
{
    std::vector<double> bounds(snr_db.size());
    core_call(mimosm_union_bound, core_of(codebook), n_rx, kind, snr_db.data(), snr_db.size(),
              bounds.data());
    return bounds;
}

std::vector<double> mismatched_union_bound(const codebook::sptr& codebook, int n_rx,
                                           const std::vector<double>& snr_db,
                                           const std::vector<double>& error_var,
                                           mimosm_error_rate_kind kind, bool approximate)
{
    if (error_var.size() != snr_db.size())
        throw std::invalid_argument("error_var must have one value for each of snr_db");
    std::vector<double> bounds(snr_db.size());
    const mimosm_mismatch config{ core_of(codebook), n_rx,       kind, snr_db.size(), snr_db.data(),
                                  error_var.data(),  approximate };
    core_call(mimosm_mismatched_union_bound, &config, bounds.data());
    return bounds;
}

} // namespace gr::mimosm
