# SPDX-License-Identifier: GPL-3.0-or-later
mimosm_add_core(mimosm-core SHARED)
set_target_properties(mimosm-core PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
install(TARGETS mimosm-core EXPORT core)
