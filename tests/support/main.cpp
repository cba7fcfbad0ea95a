#include <gtest/gtest.h>

#include <bigmul/runtime.hpp>
#include <iostream>
#include <stdexcept>

int main(int argc, char** argv) {
  constexpr int kSkipped = 77;  // as CTest is told to expect
  testing::InitGoogleTest(&argc, argv);
  try {
    const std::string_view name = bigmul::kernel_name();
    std::cout << "Kernel set: " << name << '\n';
  } catch (const std::invalid_argument& error) {
    std::cout << "Skipped: " << error.what() << '\n';
    return kSkipped;
  }
  return RUN_ALL_TESTS();
}
