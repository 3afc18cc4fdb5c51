# SPDX-License-Identifier: GPL-3.0-or-later
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
add_library(gnuradio-mimosm SHARED ${sources})
target_include_directories(gnuradio-mimosm PRIVATE .)
target_link_libraries(gnuradio-mimosm PUBLIC mimosm-core gnuradio::gnuradio-runtime)
find_library(FFT_LIBRARY gnuradio-fft REQUIRED)
target_link_libraries(gnuradio-mimosm PRIVATE "${FFT_LIBRARY}")
set_target_properties(gnuradio-mimosm PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
install(TARGETS gnuradio-mimosm)
