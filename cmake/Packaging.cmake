# SPDX-License-Identifier: GPL-3.0-or-later
# The CMake package, the pkg-config files, the uninstall target and the .deb.
include(CMakePackageConfigHelpers)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/gnuradio-mimosm")
write_basic_package_version_file(gnuradio-mimosmConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/gnuradio-mimosmConfig.cmake "${PROJECT_BINARY_DIR}/gnuradio-mimosmConfigVersion.cmake"
        DESTINATION "${package_dir}")

# Its paths are relative to itself, so that it works under any prefix.
function(mimosm_publish export library part requires)
    install(EXPORT ${export} NAMESPACE gnuradio:: DESTINATION "${package_dir}")
    file(RELATIVE_PATH to_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
    file(RELATIVE_PATH to_include "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
    configure_file(cmake/library.pc.in ${library}.pc @ONLY)
    install(FILES "${PROJECT_BINARY_DIR}/${library}.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endfunction()

mimosm_publish(core mimosm-core "the C library" "")
if(MIMOSM_BLOCKS)
    # GNU Radio's headers use spdlog, which its own file leaves out.
    mimosm_publish(blocks gnuradio-mimosm "the blocks" "mimosm-core gnuradio-runtime spdlog")
endif()

if(NOT TARGET uninstall)
    add_custom_target(uninstall)
endif()
add_custom_target(uninstall-mimosm "${CMAKE_COMMAND}" "-DMANIFEST=${PROJECT_BINARY_DIR}/install_manifest.txt"
                  -P "${PROJECT_SOURCE_DIR}/cmake/Uninstall.cmake" VERBATIM)
add_dependencies(uninstall uninstall-mimosm)

set(CPACK_PACKAGE_CONTACT "The gr-mimosm developers")
set(CPACK_PACKAGE_DESCRIPTION "Spatial modulation and multiplexing, fading channels, estimation, detection and
precoding, with a packet modem and a simulator.")
set(CPACK_STRIP_FILES ON)
# Installed files find each other under any prefix, so the package needs no build of its own.
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
# As a component, so that the manifest of a real installation stays.
set(CPACK_CUSTOM_INSTALL_VARIABLES CMAKE_INSTALL_COMPONENT=Unspecified)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION comm)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuradio (>= 3.10), gir1.2-gtk-3.0, python3-numpy, python3-scipy, \
python3-matplotlib, python3-tqdm, python3-yaml, python3-h5py")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "python3-distributed, gnuradio-dev")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${PROJECT_SOURCE_DIR}/cmake/prerm")
include(CPack)
