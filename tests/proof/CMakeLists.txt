# These compile the kernels' templates over abstract values. Without NDEBUG the kernels' assertions
# are checked too, and nothing is forced inline.
set(abstract_options -UNDEBUG ${bigmul_exact_options} -Wno-psabi)

bigmul_add_suite(proof drive.cpp fft_roundings_test.cpp ntt_ranges_test.cpp)
target_compile_options(proof_test PRIVATE ${abstract_options} -Og)

# Writes the scripts that gappa/run proves. A traced value has no comparisons for assertions to use.
add_executable(gappa_claims gappa/claims.cpp)
target_link_libraries(gappa_claims PRIVATE bigmul_test_support)
target_compile_options(gappa_claims PRIVATE -DNDEBUG ${bigmul_exact_options} -Wno-psabi -O0)

# The same checks, compiled against the copy of src/ in which tests/proof/faults plants a fault.
function(bigmul_add_planted name original)
  add_executable(planted_${name} EXCLUDE_FROM_ALL ${ARGN})
  target_link_libraries(planted_${name} PRIVATE bigmul_test_support)
  target_include_directories(planted_${name}
    PRIVATE ${PROJECT_BINARY_DIR}/planted/src $<TARGET_PROPERTY:${original},INCLUDE_DIRECTORIES>)
  target_compile_options(planted_${name} PRIVATE $<TARGET_PROPERTY:${original},COMPILE_OPTIONS>)
  set_target_properties(planted_${name} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endfunction()

bigmul_add_planted(ranges proof_test drive.cpp ntt_ranges_test.cpp)
bigmul_add_planted(roundings proof_test drive.cpp fft_roundings_test.cpp)
bigmul_add_planted(gappa gappa_claims gappa/claims.cpp)
if(TARGET soft_avx512)
  bigmul_add_planted(avx512 soft_avx512 ../emulation/avx512/cpu.cpp ../emulation/avx512/kernels.cpp
    $<TARGET_OBJECTS:multiply_test>)
endif()
