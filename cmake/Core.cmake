# SPDX-License-Identifier: GPL-3.0-or-later
# mimosm_add_core(<target> <library type> [compile and link options...])
# Builds the C core, with each *_kernel.c compiled once per instruction set.

find_package(PkgConfig REQUIRED)
pkg_check_modules(LAPACKE REQUIRED IMPORTED_TARGET lapacke)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3f)
if(FFTW_VERSION VERSION_GREATER_EQUAL 3.3.9)
    set(FFTW_DEFINITIONS MIMOSM_FFTW_TELLS_THREADS)
endif()
find_package(Threads REQUIRED)
pkg_check_modules(VOLK REQUIRED IMPORTED_TARGET volk)
# It holds the lock for the planner, and has no pkg-config file.
find_library(FFTW_THREADS_LIBRARY fftw3f_threads HINTS ${FFTW_LIBRARY_DIRS} REQUIRED)

set(MIMOSM_ISAS baseline)
set(MIMOSM_FLAGS_baseline -DLANES=4)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
    list(APPEND MIMOSM_ISAS avx2 avx512)
    set(MIMOSM_FLAGS_avx2 -DLANES=8 -mavx2 -mfma)
    set(MIMOSM_FLAGS_avx512 -DLANES=16 -mfma -mavx512f -mavx512dq -mavx512bw -mavx512vl)
endif()

add_library(mimosm-core-settings INTERFACE)
target_include_directories(mimosm-core-settings
    INTERFACE "${PROJECT_SOURCE_DIR}/include" "${PROJECT_SOURCE_DIR}/lib/core")
# For M_PI, jn and strcasecmp under strict C11.
target_compile_definitions(mimosm-core-settings INTERFACE _DEFAULT_SOURCE)
# Strict C11 forbids fused multiply-adds unless asked. They keep NaN and infinity, as -ffast-math
# would not.
target_compile_options(mimosm-core-settings INTERFACE -ffp-contract=fast -Wshadow)

# Kernels have long chains of dependent operations, which GCC then interleaves.
set(MIMOSM_KERNEL_FLAGS "$<$<C_COMPILER_ID:GNU>:-fschedule-insns;-fsched-pressure>")

function(mimosm_add_core target type)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/lib/core/*.c")
    set(kernels ${sources})
    list(FILTER kernels INCLUDE REGEX "_kernel\\.c$")
    list(FILTER sources EXCLUDE REGEX "_kernel\\.c$")

    # These must round alike on every processor.
    set(exact ${kernels})
    list(FILTER exact INCLUDE REGEX "_exact_kernel\\.c$")
    set_source_files_properties(${exact} PROPERTIES COMPILE_OPTIONS -ffp-contract=off)

    add_library(${target} ${type} ${sources})
    target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
        "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
    target_link_libraries(${target}
        PRIVATE mimosm-core-settings PkgConfig::LAPACKE "${FFTW_THREADS_LIBRARY}" PkgConfig::FFTW
        PkgConfig::VOLK Threads::Threads m)
    target_compile_definitions(${target} PRIVATE ${FFTW_DEFINITIONS})
    target_compile_options(${target} PUBLIC ${ARGN})
    target_link_options(${target} PUBLIC ${ARGN})
    foreach(isa IN LISTS MIMOSM_ISAS)
        add_library(${target}-${isa} OBJECT EXCLUDE_FROM_ALL ${kernels})
        target_link_libraries(${target}-${isa} PRIVATE mimosm-core-settings PkgConfig::FFTW)
        target_compile_options(${target}-${isa} PRIVATE ${MIMOSM_FLAGS_${isa}} "${MIMOSM_KERNEL_FLAGS}" ${ARGN})
        target_sources(${target} PRIVATE $<TARGET_OBJECTS:${target}-${isa}>)
    endforeach()
endfunction()
