# SPDX-License-Identifier: GPL-3.0-or-later
find_package(pybind11 REQUIRED)

# The build tree holds an importable copy of the package: links to the sources, and the bindings.
set(package "${PROJECT_BINARY_DIR}/site/gnuradio/mimosm")
if(MIMOSM_PYTHON_DIR)
    set(installed "${MIMOSM_PYTHON_DIR}/gnuradio/mimosm")
    set(alike "${installed}")
else()
    set(installed "\${python_folder}/gnuradio/mimosm")
    set(alike lib/python3/dist-packages/gnuradio/mimosm) # all of those folders are as deep
endif()

file(GLOB sources CONFIGURE_DEPENDS bindings/*.cc)
pybind11_add_module(mimosm_python NO_EXTRAS ${sources})
target_precompile_headers(mimosm_python PRIVATE <gnuradio/block.h> <pybind11/complex.h> <pybind11/numpy.h>
    <pybind11/stl.h>)
target_link_libraries(mimosm_python PRIVATE gnuradio-mimosm)
target_include_directories(mimosm_python PRIVATE "${PROJECT_SOURCE_DIR}/lib/blocks")
target_compile_definitions(mimosm_python PRIVATE MIMOSM_VERSION="${PROJECT_VERSION}")
# The bindings do no arithmetic, and take most of the build's time at -O3.
target_compile_options(mimosm_python PRIVATE -O1)
get_filename_component(installed_path "${alike}" ABSOLUTE BASE_DIR "${CMAKE_INSTALL_PREFIX}")
file(RELATIVE_PATH to_libraries "${installed_path}" "${CMAKE_INSTALL_FULL_LIBDIR}")
set_target_properties(mimosm_python PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY "${package}" INSTALL_RPATH "$ORIGIN/${to_libraries}")
install(TARGETS mimosm_python DESTINATION "${installed}")

file(GLOB_RECURSE stale "${package}/*.py" "${package}/*.yaml")
file(REMOVE ${stale} "${package}/__init__.py")
file(GLOB_RECURSE modules CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.py *.pyi *.yaml)
foreach(module IN LISTS modules)
    get_filename_component(folder "${module}" DIRECTORY)
    file(MAKE_DIRECTORY "${package}/${folder}")
    file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/${module}" "${package}/${module}" SYMBOLIC COPY_ON_ERROR)
    install(FILES "${module}" DESTINATION "${installed}/${folder}")
endforeach()
