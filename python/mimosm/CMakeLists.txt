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

# A unit for each subject, with its declarations and its hand-written parts.
file(GLOB declarations CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/declarations/*/*.yml")
file(GLOB by_hand CONFIGURE_DEPENDS bindings/*/*.cc)
file(GLOB generator "${PROJECT_SOURCE_DIR}/tools/*.py" "${PROJECT_SOURCE_DIR}/declarations/common.yml")
list(TRANSFORM declarations REPLACE ".*/([^/]+)/[^/]+$" "${CMAKE_CURRENT_BINARY_DIR}/\\1.cc" OUTPUT_VARIABLE units)
list(REMOVE_DUPLICATES units)
add_custom_command(OUTPUT generated.stamp BYPRODUCTS ${units} declared.inc "${package}/_signatures.py"
    COMMAND "${PYTHON_EXECUTABLE}" -B "${PROJECT_SOURCE_DIR}/tools/generate.py" . "${package}"
    COMMAND "${CMAKE_COMMAND}" -E touch generated.stamp
    DEPENDS ${declarations} ${by_hand} ${generator} COMMENT "Writing the bindings" VERBATIM)
add_custom_target(mimosm-generated DEPENDS generated.stamp)
install(FILES "${package}/_signatures.py" DESTINATION "${installed}")

# pybind11 costs seconds in every unit, so several subjects share one. Only base.cc, which has
# `process`, is worth optimising. It comes first, so that the linker keeps its inline functions.
set(base "${CMAKE_CURRENT_BINARY_DIR}/base.cc")
list(REMOVE_ITEM units "${base}")
add_library(mimosm-bindings-base OBJECT "${base}")
pybind11_add_module(mimosm_python NO_EXTRAS $<TARGET_OBJECTS:mimosm-bindings-base> ${units})
set_target_properties(mimosm_python PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 6)
target_compile_options(mimosm_python PRIVATE -O0)
target_compile_options(mimosm-bindings-base PRIVATE -O1)
target_compile_definitions(mimosm-bindings-base PRIVATE MIMOSM_VERSION="${PROJECT_VERSION}")
foreach(target mimosm_python mimosm-bindings-base)
    add_dependencies(${target} mimosm-generated)
    target_link_libraries(${target} PRIVATE gnuradio-mimosm pybind11::module)
    target_include_directories(${target} PRIVATE bindings "${CMAKE_CURRENT_BINARY_DIR}" "${PROJECT_SOURCE_DIR}/lib/blocks")
endforeach()
get_filename_component(installed_path "${alike}" ABSOLUTE BASE_DIR "${CMAKE_INSTALL_PREFIX}")
file(RELATIVE_PATH to_libraries "${installed_path}" "${CMAKE_INSTALL_FULL_LIBDIR}")
set_target_properties(mimosm_python PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY "${package}" INSTALL_RPATH "$ORIGIN/${to_libraries}")
install(TARGETS mimosm_python DESTINATION "${installed}")

file(GLOB_RECURSE stale "${package}/*.py" "${package}/*.yaml")
list(FILTER stale EXCLUDE REGEX "/_signatures.py$")
file(REMOVE ${stale} "${package}/__init__.py")
file(GLOB_RECURSE modules CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.py *.pyi *.yaml)
foreach(module IN LISTS modules)
    get_filename_component(folder "${module}" DIRECTORY)
    file(MAKE_DIRECTORY "${package}/${folder}")
    file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/${module}" "${package}/${module}" SYMBOLIC COPY_ON_ERROR)
    install(FILES "${module}" DESTINATION "${installed}/${folder}")
endforeach()
