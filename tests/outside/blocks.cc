/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <gnuradio/mimosm/mapper.h>

#include <iostream>

int main()
try {
    const auto block = gr::mimosm::mapper::make(gr::mimosm::codebook::make("esm-4tx8b"));
    std::cout << block->layout().inputs[0].items << " bits\n";
    return block->name() == "mapper" ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << "\n";
    return 1;
}
