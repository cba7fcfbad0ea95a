# Defines bigmul_libedit if BIGMUL_LIBEDIT allows it and libedit is there.
string(TOUPPER "${BIGMUL_LIBEDIT}" wanted)
if(NOT wanted OR WIN32)
  return()
endif()

find_path(LIBEDIT_INCLUDE_DIR histedit.h)
find_library(LIBEDIT_LIBRARY edit)
mark_as_advanced(LIBEDIT_INCLUDE_DIR LIBEDIT_LIBRARY)
if(LIBEDIT_INCLUDE_DIR AND LIBEDIT_LIBRARY)
  # Releases before 2016 read keys as bytes, and do not declare this.
  file(STRINGS ${LIBEDIT_INCLUDE_DIR}/histedit.h reads_wide_keys REGEX "el_rfunc_t.*wchar_t")
endif()

set(hint "Install it (libedit-dev on Debian), or set CMAKE_PREFIX_PATH to where it is.")
if(reads_wide_keys)
  add_library(bigmul_libedit INTERFACE IMPORTED GLOBAL)
  target_include_directories(bigmul_libedit INTERFACE ${LIBEDIT_INCLUDE_DIR})
  target_link_libraries(bigmul_libedit INTERFACE ${LIBEDIT_LIBRARY})
elseif(wanted STREQUAL "AUTO")
  message(STATUS "bigmul: libedit was not found, so calc will not edit lines. ${hint}")
else()
  message(FATAL_ERROR "BIGMUL_LIBEDIT is ${BIGMUL_LIBEDIT}, but libedit was not found. ${hint}")
endif()
