# Each example uses only the public interface, and exits with 0 if its own check holds.
function(bigmul_add_example name)
  add_executable(${name}_example ${name}.cpp)
  target_link_libraries(${name}_example PRIVATE bigmul::bigmul)
  add_test(NAME example.${name} COMMAND ${name}_example)
endfunction()

bigmul_add_example(diffie_hellman)
bigmul_add_example(lucas_lehmer)
bigmul_add_example(rsa)
bigmul_add_example(transforms)
