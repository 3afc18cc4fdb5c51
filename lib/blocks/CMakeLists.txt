# SPDX-License-Identifier: GPL-3.0-or-later
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
add_library(gnuradio-mimosm SHARED ${sources})
# GNU Radio's headers and their templates cost far more than a block, so many sources compile as one
# unit. Names that are private to a source must therefore differ from those of the others.
set_target_properties(gnuradio-mimosm PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 20)
# The blocks do no arithmetic, so -O3 would only cost time.
target_compile_options(gnuradio-mimosm PRIVATE $<$<CONFIG:Release>:-O2>)
target_include_directories(gnuradio-mimosm PRIVATE .)
target_link_libraries(gnuradio-mimosm PUBLIC mimosm-core gnuradio::gnuradio-runtime)
foreach(component blocks fft)
    find_library(GR_${component}_LIBRARY gnuradio-${component} REQUIRED)
    target_link_libraries(gnuradio-mimosm PRIVATE "${GR_${component}_LIBRARY}")
endforeach()
set_target_properties(gnuradio-mimosm PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_compile_features(gnuradio-mimosm PUBLIC cxx_std_17)
install(TARGETS gnuradio-mimosm EXPORT blocks)
