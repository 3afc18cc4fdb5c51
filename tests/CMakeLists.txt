# SPDX-License-Identifier: GPL-3.0-or-later
# The C tests run on the core as it ships, and on a copy under ASan and UBSan. Each runs on every
# instruction set that the machine has. Python's tests are in python/, for pytest.
set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -O1 -g1)
set(CMAKE_EXPORT_COMPILE_COMMANDS OFF) # so that clang-tidy does not read the core twice
mimosm_add_core(mimosm-core-sanitized STATIC ${sanitizers})
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set_target_properties(mimosm-core-sanitized PROPERTIES EXCLUDE_FROM_ALL ON)

function(mimosm_add_test name)
    add_executable(${name} EXCLUDE_FROM_ALL ${ARGN})
    add_dependencies(checks ${name})
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES TIMEOUT 300 SKIP_RETURN_CODE 77)
endfunction()

foreach(subject modulation channel frame estimation detection pilot_free precoding interference
        trellis sync)
    foreach(flavour "" -sanitized)
        mimosm_add_test(core-${subject}${flavour} core/test_${subject}.c core/harness.c)
        target_link_libraries(core-${subject}${flavour} PRIVATE mimosm-core${flavour} mimosm-core-settings m)
    endforeach()
endforeach()

foreach(isa IN LISTS MIMOSM_ISAS)
    mimosm_add_test(core-lanes-${isa} core/test_lanes.c)
    # The harness stays at baseline, so that it can skip on a processor without this set.
    add_library(lanes-harness-${isa} OBJECT EXCLUDE_FROM_ALL core/harness.c)
    target_compile_definitions(lanes-harness-${isa} PRIVATE ONLY_ISA="${isa}")
    target_link_libraries(lanes-harness-${isa} PUBLIC mimosm-core mimosm-core-settings m)
    target_compile_options(core-lanes-${isa} PRIVATE ${MIMOSM_FLAGS_${isa}})
    target_link_libraries(core-lanes-${isa} PRIVATE lanes-harness-${isa})
endforeach()

if(MIMOSM_BLOCKS)
    find_library(BLOCKS_LIBRARY gnuradio-blocks REQUIRED)
    find_library(SOAPY_LIBRARY SoapySDR)
    if(SOAPY_LIBRARY)
        add_library(soapy-loopback MODULE EXCLUDE_FROM_ALL soapy/loopback.cc)
        target_link_libraries(soapy-loopback PRIVATE mimosm-core "${SOAPY_LIBRARY}")
        set_target_properties(soapy-loopback PROPERTIES LIBRARY_OUTPUT_DIRECTORY soapy)
        add_dependencies(checks soapy-loopback)
    endif()
    find_package(Boost QUIET COMPONENTS unit_test_framework)
    if(TARGET Boost::unit_test_framework)
        mimosm_add_test(blocks blocks/test_blocks.cc)
        target_compile_options(blocks PRIVATE -O1)
        target_link_libraries(blocks PRIVATE gnuradio-mimosm "${BLOCKS_LIBRARY}" Boost::unit_test_framework)
    endif()
endif()
