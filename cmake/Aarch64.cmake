# SPDX-License-Identifier: GPL-3.0-or-later
# Cross-compiles the core, and runs its tests under qemu. `./run harden arm` unpacks the libraries
# beside the build folder.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_C_COMPILER aarch64-linux-gnu-gcc)
set(root "$ENV{PKG_CONFIG_SYSROOT_DIR}")
set(libraries "${root}/usr/lib/aarch64-linux-gnu")
set(search "${libraries}:${libraries}/blas:${libraries}/lapack:${root}/lib/aarch64-linux-gnu")
set(CMAKE_LIBRARY_PATH "${libraries}")
set(CMAKE_C_STANDARD_INCLUDE_DIRECTORIES "${root}/usr/include" "${root}/usr/include/aarch64-linux-gnu")
set(CMAKE_EXE_LINKER_FLAGS_INIT "-Wl,-rpath-link,${search}")
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64 -L "${root}" -E "LD_LIBRARY_PATH=${search}")
