/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace gr::mimosm {

/*! \brief What a stream of matrices says of itself, in the tag "csi_format" on its first item. */
struct csi_format {
    std::string source; //!< the block that set its rate
    size_t rows = 0, columns = 0;
    std::optional<uint64_t> hold = {}; //!< as that block has it; none if its readers choose
    size_t subcarriers = 1;            //!< matrices for each hold
    int fft_size = 0;                  //!< 0 unless those are FFT bins
    std::vector<int> bins = {};        //!< each from 0 to fft_size − 1
    bool multipath = false;            //!< the channel delays the samples
    int latency = 0;                   //!< samples that it adds to every path
    bool latency_removed = false;      //!< from the matrices
};

} // namespace gr::mimosm
