# Installs the library, its headers, and the files by which CMake and pkg-config find them.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/bigmul)
install(TARGETS bigmul EXPORT bigmul-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/bigmul TYPE INCLUDE)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/bigmul)
if(PROJECT_IS_TOP_LEVEL)
  install(FILES README.md TYPE DOC)
  install(DIRECTORY docs TYPE DOC PATTERN CMakeLists.txt EXCLUDE)
endif()
install(EXPORT bigmul-targets NAMESPACE bigmul:: DESTINATION ${package_dir})

# A static library leaves its dependencies for the final link.
set(users_link_tbb OFF)
if(BIGMUL_THREADS AND NOT BUILD_SHARED_LIBS)
  set(users_link_tbb ON)
endif()
configure_file(cmake/bigmul-config.cmake.in bigmul-config.cmake @ONLY)
write_basic_package_version_file(bigmul-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/bigmul-config.cmake
              ${PROJECT_BINARY_DIR}/bigmul-config-version.cmake
        DESTINATION ${package_dir})

# The paths are relative to the .pc file, so that a tarball works wherever it is unpacked.
file(RELATIVE_PATH pc_includedir
  ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set(pc_requires "")
set(pc_libs "")
if(users_link_tbb)
  set(pc_requires tbb)
endif()
if(NOT BUILD_SHARED_LIBS)
  foreach(library IN LISTS bigmul_cxx_runtime)
    string(APPEND pc_libs " -l${library}")
  endforeach()
  string(APPEND pc_libs " ${bigmul_stay_loaded}")
endif()
configure_file(cmake/bigmul.pc.in bigmul.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/bigmul.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
