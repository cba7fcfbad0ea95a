// What pi beyond memory would cost, by the program's own rehearsal. Nothing is computed.
//
// Usage: far_model_bench [THREADS]
#include <bigmul/pi.hpp>
#include <bigmul/runtime.hpp>

#include <array>
#include <cstdio>
#include <string>

#include "far/store/file_store.hpp"
#include "pi/far_digits.hpp"
#include "runtime/byte_count.hpp"

namespace {

// A rank sends only what another needs, so it sends less than is moved.
void print_costs_on_ranks() {
  using namespace bigmul::detail;
  struct Row {
    std::uint64_t digits;
    unsigned ranks;
  };
  constexpr std::array<Row, 3> kRows = {
      {{100'000'000, 2}, {100'000'000, 8}, {1'000'000'000'000, 64}}};
  FileStore unused;
  const bigmul::FarOptions no_checkpoints;
  std::puts("\ndigits,ranks,memory_of_each,moved_per_digit");
  for (const auto& [digits, ranks] : kRows) {
    const auto budget_for = [count = ranks](std::size_t limbs, std::size_t useful_bytes) {
      return budget_on_ranks(count, false, limbs, useful_bytes);
    };
    const bigmul::FarCost cost = far_pi_cost(digits, {}, {unused, budget_for, no_checkpoints});
    std::printf("%s,%u,%s,%.0f\n", std::to_string(digits).c_str(), ranks,
                format_bytes(memory_of_each(cost, ranks)).c_str(),
                static_cast<double>(cost.moved) / static_cast<double>(digits));
  }
}

}  // namespace

int main(int argc, char** argv) {
  using bigmul::detail::format_bytes;
  bigmul::set_threads(argc > 1 ? static_cast<unsigned>(std::stoul(argv[1])) : 2);
  struct Row {
    std::uint64_t digits;
    std::uint64_t mebibytes;
  };
  constexpr std::array<Row, 9> kRows = {{{100'000'000, 96},
                                         {1'000'000'000, 96},
                                         {2'500'000'000, 4 << 10},
                                         {10'000'000'000, 4 << 10},
                                         {100'000'000'000, 16 << 10},
                                         {1'000'000'000'000, 16 << 10},
                                         {1'000'000'000'000, 256 << 10},
                                         {10'000'000'000'000, 256 << 10},
                                         {12'000'000'000'000, 256 << 10}}};
  std::puts("digits,memory_mib,disk,moved,disk_per_digit,moved_per_digit");
  for (const auto& [digits, mebibytes] : kRows) {
    const bigmul::FarCost cost = bigmul::pi_far_estimate(digits, {}, mebibytes << 20);
    const auto each = [count = digits](std::uint64_t bytes) {
      return static_cast<double>(bytes) / static_cast<double>(count);
    };
    std::printf("%s,%s,%s,%s,%.1f,%.0f\n", std::to_string(digits).c_str(),
                std::to_string(mebibytes).c_str(), format_bytes(cost.disk).c_str(),
                format_bytes(cost.moved).c_str(), each(cost.disk), each(cost.moved));
  }
  print_costs_on_ranks();
}
