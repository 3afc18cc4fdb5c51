# SPDX-License-Identifier: GPL-3.0-or-later
# Programs of a user, built on an installed copy.
cmake_minimum_required(VERSION 3.18)
project(outside C)
if(BLOCKS)
    enable_language(CXX)
    find_package(gnuradio-mimosm 0.1 REQUIRED)
    add_executable(program blocks.cc)
    target_link_libraries(program gnuradio::gnuradio-mimosm)
else()
    find_package(gnuradio-mimosm 0.1 REQUIRED COMPONENTS core)
    add_executable(program core.c)
    target_link_libraries(program gnuradio::mimosm-core)
endif()
