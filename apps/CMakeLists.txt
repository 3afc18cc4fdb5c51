# SPDX-License-Identifier: GPL-3.0-or-later
configure_file(mimosm.in "${PROJECT_BINARY_DIR}/bin/mimosm" @ONLY)
install(PROGRAMS "${PROJECT_BINARY_DIR}/bin/mimosm" TYPE BIN)
