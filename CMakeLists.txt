# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.18)
project(gr-mimosm VERSION 0.1.0 LANGUAGES C CXX)

option(MIMOSM_BLOCKS "Build the blocks and Python; without them, only the C core" ON)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra)

include(GNUInstallDirs)
# Installed files find each other under any prefix, without ldconfig.
set(CMAKE_INSTALL_RPATH "$ORIGIN")

enable_testing()
# `checks` builds what only the tests need.
add_custom_target(checks)

include(cmake/Core.cmake)
add_subdirectory(lib/core)
install(DIRECTORY include/ TYPE INCLUDE FILES_MATCHING PATTERN "*.h")

if(MIMOSM_BLOCKS)
    include(cmake/GnuRadioPython.cmake)
    find_package(Gnuradio 3.10 REQUIRED)
    add_subdirectory(lib/blocks)
    add_subdirectory(python/mimosm)
    add_subdirectory(apps)
    install(DIRECTORY grc/ DESTINATION "${CMAKE_INSTALL_DATADIR}/gnuradio/grc/blocks")
    install(DIRECTORY examples/ DESTINATION "${CMAKE_INSTALL_DATADIR}/gnuradio/examples/mimosm"
            FILES_MATCHING PATTERN "*.grc" PATTERN "*.yaml" PATTERN "own_link.py")
    add_subdirectory(bench EXCLUDE_FROM_ALL)
endif()
add_subdirectory(tests)
