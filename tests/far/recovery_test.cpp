// Far jobs whose disk fails, whose power is cut, and whose arithmetic goes wrong.
#include <bigmul/text.hpp>

#include <cerrno>
#include <list>

#include "far/disk.hpp"
#include "far/jobs.hpp"
#include "support/kernels.hpp"

namespace bigmul::test {
namespace {

struct Case {
  FarJob job;
  std::string expected;
};

Case pi_case(std::size_t digits, std::size_t kibibytes, bool verify = false) {
  return {pi_job(digits, tiny_budget(kibibytes), {.verify = verify}), pi_digits(digits)};
}

Case mul_case(std::size_t digits, std::size_t kibibytes, detail::FarMethod method) {
  Random random(digits);
  const std::string a = random_digits(random, digits);
  const std::string b = random_digits(random, digits);
  return {mul_job(a, b, 10, tiny_budget(kibibytes, method)), multiply_text(a, b)};
}

// A failure either stops the job with the file's name, or is made good. Either way the job ends
// right.
void fail_each_call(const Case& test) {
  std::set<DiskCall> failed;
  for (unsigned victim = 0;; ++victim) {
    const TemporaryFolder folder;
    unsigned calls = 0;
    const DiskWatch watch([&](DiskCall call) {
      if (calls++ != victim) return 0;
      failed.insert(call);
      return call == DiskCall::write ? ENOSPC : victim % 2 == 0 ? EIO : EACCES;
    });
    std::string said;
    std::string text;
    try {
      text = test.job({.work_dir = folder.path(), .warn = [&](const std::string& w) { said = w; }});
    } catch (const std::system_error& error) {
      said = error.what();
      text = test.job({.work_dir = folder.path(),
                       .warn = [](const std::string& warning) { ADD_FAILURE() << warning; }});
    }
    ASSERT_EQ(text, test.expected) << victim;
    ASSERT_TRUE(folder.names().empty()) << victim;
    if (calls <= victim) break;
    ASSERT_TRUE(holds(said, folder.path())) << victim;
  }
  EXPECT_EQ(failed.size(), 4);
}

TEST(FarRecovery, SurvivesEachFailedCallOfPi) { fail_each_call(pi_case(40, 64)); }

TEST(FarRecovery, SurvivesEachFailedCallOfAProduct) {
  fail_each_call(mul_case(1000, 16, detail::FarMethod::pieces));
}

// Cuts the power on both sides of each new manifest, and at seeded moments between. A kill would
// leave no less.
void cut_power_everywhere(const Case& test, const Case& successor) {
  struct Cut {
    TemporaryFolder folder;
    double fraction = 0;
  };
  std::list<Cut> cuts;
  {
    const TemporaryFolder folder;
    Random random(6);
    double fraction = 0;
    bool after_rename = false;
    std::optional<DiskWatch> watch;
    watch.emplace([&](DiskCall call) {
      const bool at_boundary =
          std::exchange(after_rename, call == DiskCall::rename) || after_rename;
      if (at_boundary || random() % 200 == 0) {
        watch->copy_after_power_cut(folder.path(), cuts.emplace_back().folder.path());
        cuts.back().fraction = fraction;
      }
      return 0;
    });
    const auto progress = [&](const FarProgress& now) {
      fraction = now.fraction;
      return true;
    };
    ASSERT_EQ(test.job({.work_dir = folder.path(), .progress = progress}), test.expected);
  }
  EXPECT_GT(cuts.size(), 20);

  bool same_budget = false;
  for (const Cut& cut : cuts) {
    same_budget = !same_budget;
    double resumed = 0;
    const auto progress = [&](const FarProgress& now) {
      resumed = now.resumed;
      return true;
    };
    const auto warn = [](const std::string& warning) { ADD_FAILURE() << warning; };
    ASSERT_EQ((same_budget ? test : successor).job({cut.folder.path(), 0, progress, warn}),
              test.expected);
    EXPECT_TRUE(cut.folder.names().empty());
    if (same_budget) {
      EXPECT_LT(cut.fraction - resumed, 0.12) << "from " << cut.fraction;
    }
  }
}

TEST(FarRecovery, PiLosesLittleToAPowerCut) {
  cut_power_everywhere(pi_case(16000, 48, true), pi_case(16000, 256));
}

TEST(FarRecovery, AProductLosesLittleToAPowerCut) {
  cut_power_everywhere(mul_case(40000, 256, detail::FarMethod::matrix),
                       mul_case(40000, 1024, detail::FarMethod::pieces));
}

TEST(FarRecovery, MakesGoodEachDamagedFile) {
  const Case test = pi_case(3000, 16);
  const std::array<void (*)(const std::string&), 3> kinds = {
      [](const std::string& path) { fs::remove(path); },
      [](const std::string& path) { fs::resize_file(path, fs::file_size(path) - 8); },
      [](const std::string& path) {
        std::string bytes = read_file(path);
        bytes[bytes.size() / 2] ^= 4;
        write_file(path, bytes);
      }};
  unsigned named = 0;
  for (const double fraction : {0.3, 0.6, 0.9}) {
    const TemporaryFolder sound;
    run_part(test.job, sound, fraction);
    for (const std::string& name : sound.names()) {
      for (std::size_t kind = 0; kind < kinds.size() && name.ends_with(".limbs"); ++kind) {
        const TemporaryFolder folder;
        fs::copy(sound.path(), folder.path());
        kinds[kind](folder / name);
        std::string said;
        ASSERT_EQ(
            test.job({.work_dir = folder.path(), .warn = [&](const std::string& w) { said += w; }}),
            test.expected);
        EXPECT_TRUE(folder.names().empty());
        // A flipped bit goes unseen only in a file that is never read again.
        if (kind == 2 && said.empty()) continue;
        EXPECT_TRUE(holds(said, name));
        named += kind == 2 ? 1 : 0;
      }
    }
  }
  EXPECT_GT(named, 5);
}

// While it lives, some calls of the kernels that make products flip a bit.
class FaultyKernels {
 public:
  // Those numbered from `first` to `last` go wrong.
  FaultyKernels(unsigned first, unsigned last) {
    calls = 0;
    faulty_calls = {first, last};
  }

  static inline bool in_conversion = false;

 private:
  static bool strikes() { return ++calls > faulty_calls.first && calls <= faulty_calls.second + 1; }

  static detail::KernelSet faulty_set() {
    detail::KernelSet set = detail::kernels();
    set.ntt.convolve = [](detail::Channel channel, std::byte* other, detail::Partner partner,
                          detail::TreeNode node) {
      const detail::TransformKernels& sound = KernelsInUse::replaced->ntt;
      sound.convolve(channel, other, partner, node);
      // This column then holds another's residues, which are in range.
      const std::size_t bytes = sound.column_bytes();
      if (strikes()) std::copy_n(channel.columns + bytes, bytes, channel.columns);
    };
    set.linear.multiply_limb = [](Limb* product, const Limb* a, std::size_t size, Limb factor) {
      const Limb high = KernelsInUse::replaced->linear.multiply_limb(product, a, size, factor);
      if (size > 8 && in_conversion && strikes()) product[size - 1] ^= 1;
      return high;
    };
    return set;
  }

  static inline unsigned calls = 0;
  static inline std::pair<unsigned, unsigned> faulty_calls;
  KernelsInUse in_use_{faulty_set()};
};

std::string warnings_with_a_fault(const Case& test, unsigned call) {
  const TemporaryFolder folder;
  const FaultyKernels faulty(call, call);
  std::string said;
  const auto progress = [](const FarProgress& now) {
    FaultyKernels::in_conversion = now.phase == "conversion";
    return true;
  };
  EXPECT_EQ(test.job({folder.path(), 0, progress, [&](const std::string& w) { said += w; }}),
            test.expected);
  return said;
}

TEST(FarRecovery, RecomputesAWrongProduct) {
  for (const auto method : {detail::FarMethod::matrix, detail::FarMethod::pieces}) {
    const Case test = mul_case(20000, 256, method);
    for (const unsigned call : {0U, 5U}) {
      EXPECT_TRUE(holds(warnings_with_a_fault(test, call), "a product failed its check"));
    }
  }
  const Case pi = {pi_job(300, tiny_budget(256, detail::FarMethod::matrix)), pi_digits(300)};
  EXPECT_TRUE(holds(warnings_with_a_fault(pi, 20), "a product failed its check"));
}

TEST(FarRecovery, RecomputesAWrongConversion) {
  EXPECT_TRUE(holds(warnings_with_a_fault(pi_case(800, 64), 3), "a conversion failed its check"));
}

TEST(FarRecovery, GivesUpOnAFaultThatStays) {
  const Case test = mul_case(5000, 256, detail::FarMethod::matrix);
  const TemporaryFolder folder;
  {
    const FaultyKernels faulty(0, 1'000'000);
    EXPECT_TRUE(holds(message_of<FarError>([&] { test.job({folder.path()}); }),
                      "a product failed its check, and damage keeps coming back"));
  }
  EXPECT_EQ(test.job({folder.path()}), test.expected);
}

}  // namespace
}  // namespace bigmul::test
