# One program holds every target. It is one translation unit, as reading the headers is most of
# the cost of building it.
add_executable(fuzz main.cpp)
target_link_libraries(fuzz PRIVATE bigmul_test_support bigmul_cli)
target_compile_options(fuzz PRIVATE -Og)

if(BIGMUL_LIBFUZZER)
  target_compile_definitions(fuzz PRIVATE BIGMUL_LIBFUZZER)
  target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
  return()
endif()

foreach(target parse number_file calc arithmetic manifest)
  add_test(NAME fuzz.${target} COMMAND fuzz ${CMAKE_CURRENT_SOURCE_DIR}/seeds/${target})
  set_tests_properties(fuzz.${target} PROPERTIES ENVIRONMENT BIGMUL_FUZZ=${target})
endforeach()
