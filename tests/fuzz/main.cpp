// Runs the fuzz target that BIGMUL_FUZZ names: under libFuzzer, or else briefly, on seeded
// mutations of the files in one folder.
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <vector>

#include "fuzz/arithmetic.hpp"
#include "fuzz/manifest.hpp"
#include "fuzz/parsers.hpp"

namespace bigmul::fuzz {
namespace {

struct Target {
  std::string_view name;
  void (*run)(std::string_view input);
  std::size_t quick_runs;
};

constexpr std::array<Target, 5> kTargets = {{{"parse", fuzz_parse, 2000},
                                             {"number_file", fuzz_number_file, 2000},
                                             {"calc", fuzz_calc, 300},
                                             {"arithmetic", fuzz_arithmetic, 200},
                                             {"manifest", fuzz_manifest, 10000}}};

const Target& chosen_target() {
  const char* const name = std::getenv("BIGMUL_FUZZ");  // NOLINT(concurrency-mt-unsafe)
  for (const Target& target : kTargets) {
    if (name != nullptr && target.name == name) return target;
  }
  throw std::runtime_error("BIGMUL_FUZZ must be parse, number_file, calc, arithmetic or manifest");
}

}  // namespace
}  // namespace bigmul::fuzz

#ifdef BIGMUL_LIBFUZZER

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  static const auto& target = bigmul::fuzz::chosen_target();
  target.run({data, size});
  return 0;
}

#else

namespace bigmul::fuzz {
namespace {

std::vector<std::string> read_seeds(const char* folder) {
  std::vector<std::string> seeds;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    std::ifstream file(entry.path(), std::ios::binary);
    seeds.emplace_back(std::istreambuf_iterator<char>(file), std::istreambuf_iterator<char>());
  }
  if (seeds.empty()) throw std::runtime_error("the folder has no seeds");
  std::sort(seeds.begin(), seeds.end());
  return seeds;
}

// A seed, with a few of its parts replaced by parts of seeds or by random bytes.
std::string mutation(const std::vector<std::string>& seeds, test::Random& random) {
  const auto length = [&] { return random() % (std::size_t{2} << random() % 6); };
  std::string input = seeds[random() % seeds.size()];
  for (auto edits = 1 + random() % 3; edits != 0; --edits) {
    const std::string& other = seeds[random() % seeds.size()];
    std::string part = other.substr(random() % (other.size() + 1));
    part.resize(std::min(part.size(), length()));
    if (random() % 2 == 0) std::generate(part.begin(), part.end(), std::ref(random));
    const std::size_t start = random() % 4 == 0 ? 0 : random() % (input.size() + 1);
    input.replace(start, length(), part);
  }
  return input;
}

}  // namespace
}  // namespace bigmul::fuzz

int main(int argc, char** argv) {
  using namespace bigmul::fuzz;
  std::vector<char> input;  // of the exact size, so that a sanitizer sees any read past its end
  try {
    if (argc != 2) throw std::runtime_error("usage: BIGMUL_FUZZ=TARGET fuzz SEED_FOLDER");
    const Target& target = chosen_target();
    const std::vector<std::string> seeds = read_seeds(argv[1]);
    bigmul::test::Random random(1);
    for (std::size_t run = 0; run < seeds.size() + target.quick_runs; ++run) {
      const std::string bytes = run < seeds.size() ? seeds[run] : mutation(seeds, random);
      input = std::vector<char>(bytes.begin(), bytes.end());
      target.run({input.data(), input.size()});
    }
  } catch (const std::exception& error) {
    std::fprintf(stderr, "failed: %s\ninput: ", error.what());
    for (const char byte : input) std::fprintf(stderr, "\\x%02x", static_cast<unsigned char>(byte));
    std::fputc('\n', stderr);
    return 1;
  }
}

#endif
