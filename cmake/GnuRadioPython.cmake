# SPDX-License-Identifier: GPL-3.0-or-later
# Finds the Python that imports GNU Radio, which need not be the first on PATH, and the folder in
# which the package is installed.

function(mimosm_imports_gnuradio result candidate)
    execute_process(COMMAND "${candidate}" -c "from gnuradio import gr"
                    RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
    if(failed)
        set(${result} FALSE PARENT_SCOPE)
    endif()
endfunction()

if(NOT PYTHON_EXECUTABLE)
    string(REPLACE ":" ";" folders "$ENV{PATH}:/usr/bin")
    foreach(folder IN LISTS folders)
        set(works TRUE)
        mimosm_imports_gnuradio(works "${folder}/python3")
        if(works)
            set(PYTHON_EXECUTABLE "${folder}/python3" CACHE FILEPATH "The Python with GNU Radio" FORCE)
            break()
        endif()
    endforeach()
endif()
if(NOT PYTHON_EXECUTABLE)
    message(FATAL_ERROR "No python3 on PATH imports gnuradio. Name one with -DPYTHON_EXECUTABLE=...")
endif()

set(MIMOSM_PYTHON_DIR "" CACHE STRING "Where the Python package goes, if not the default under the prefix")

# The prefix may change when installing, so the folder is found only then.
configure_file(cmake/python_folder.cmake.in python_folder.cmake @ONLY)
install(SCRIPT "${PROJECT_BINARY_DIR}/python_folder.cmake")
