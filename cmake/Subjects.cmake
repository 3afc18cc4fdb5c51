# SPDX-License-Identifier: GPL-3.0-or-later
# mimosm_compile_by_subject(<target> <source>...)
# Compiles the sources of each folder as one unit, since GNU Radio's headers and their templates
# cost far more than a block. Private names must therefore differ within a folder.
function(mimosm_compile_by_subject target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    foreach(source IN LISTS ARGN)
        get_filename_component(folder "${source}" DIRECTORY)
        get_filename_component(subject "${folder}" NAME)
        set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${subject})
    endforeach()
endfunction()
