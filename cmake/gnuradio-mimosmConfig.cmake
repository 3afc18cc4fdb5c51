# SPDX-License-Identifier: GPL-3.0-or-later
# find_package(gnuradio-mimosm) gives gnuradio::mimosm-core, the C library, and
# gnuradio::gnuradio-mimosm, the blocks. With COMPONENTS core it needs no GNU Radio and no C++.
include("${CMAKE_CURRENT_LIST_DIR}/core.cmake")
if(NOT gnuradio-mimosm_FIND_COMPONENTS STREQUAL core AND EXISTS "${CMAKE_CURRENT_LIST_DIR}/blocks.cmake")
    include(CMakeFindDependencyMacro)
    find_dependency(Gnuradio 3.10)
    include("${CMAKE_CURRENT_LIST_DIR}/blocks.cmake")
endif()
