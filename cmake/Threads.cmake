# Turns the cache's BIGMUL_THREADS, which may be AUTO, into ON or OFF for the rest of the project.
string(TOUPPER "${BIGMUL_THREADS}" wanted)
if(NOT wanted)
  return()
endif()

find_package(TBB QUIET COMPONENTS tbb)
set(hint "Install it (libtbb-dev on Debian), or set TBB_DIR to the folder of its TBBConfig.cmake.")
if(TBB_FOUND AND TBB_VERSION VERSION_GREATER_EQUAL 2021)
  set(BIGMUL_THREADS ON)
elseif(wanted STREQUAL "AUTO")
  message(NOTICE "bigmul: oneTBB was not found, so the library will use one thread. ${hint} "
                 "BIGMUL_THREADS=OFF silences this.")
  set(BIGMUL_THREADS OFF)
else()
  message(FATAL_ERROR "BIGMUL_THREADS is ${BIGMUL_THREADS}, but oneTBB was not found. ${hint} "
                      "BIGMUL_THREADS=OFF builds for one thread.")
endif()
