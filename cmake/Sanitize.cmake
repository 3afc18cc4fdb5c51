# SPDX-License-Identifier: GPL-3.0-or-later
# Instruments both libraries, for `./run harden`. The fuzzer reaches their inner parsers.
if(MIMOSM_SANITIZE STREQUAL fuzzer)
    set(flags -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize=vptr -fno-sanitize-recover=all)
else()
    set(flags -fsanitize=${MIMOSM_SANITIZE})
endif()
add_compile_options(${flags} -O1 -g1 -w)
add_link_options(${flags})
set(CMAKE_C_VISIBILITY_PRESET default)
set(CMAKE_CXX_VISIBILITY_PRESET default)
