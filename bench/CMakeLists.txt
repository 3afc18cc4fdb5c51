# SPDX-License-Identifier: GPL-3.0-or-later
find_library(ITPP_LIBRARY itpp)
find_library(CHANNELS_LIBRARY gnuradio-channels)
find_library(TRELLIS_LIBRARY gnuradio-trellis)
find_library(BLOCKS_LIBRARY gnuradio-blocks)
find_library(FEC_LIBRARY gnuradio-fec)
if(ITPP_LIBRARY AND CHANNELS_LIBRARY AND TRELLIS_LIBRARY)
    add_executable(mimosm-bench main.cc channel.cc decoding.cc detection.cc estimation.cc frame.cc pilot_free.cc
        precoding.cc interference.cc trellis.cc ldpc.cc kernels.cc peak.cc flowgraph.cc)
    target_link_libraries(mimosm-bench
        PRIVATE gnuradio-mimosm PkgConfig::FFTW PkgConfig::LAPACKE "${ITPP_LIBRARY}" "${CHANNELS_LIBRARY}"
        "${TRELLIS_LIBRARY}" "${BLOCKS_LIBRARY}" "${FEC_LIBRARY}")
    set_target_properties(mimosm-bench PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 6)
    add_executable(itpp-sweep itpp_sweep.cc)
    target_link_libraries(itpp-sweep PRIVATE "${ITPP_LIBRARY}")
    add_dependencies(mimosm-bench itpp-sweep)
endif()
