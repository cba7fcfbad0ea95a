// The work folder, and the stored format.
#include <bigmul/text.hpp>

#include "far/checkpoint/manifest.hpp"
#include "far/jobs.hpp"

namespace bigmul::test {
namespace {

constexpr const char* kManifest = "bigmul.checkpoint";

std::string refusal_in(const TemporaryFolder& folder, const FarJob& job) {
  const std::set<std::string> before = folder.names();
  std::string message = message_of<FarError>([&] { job({folder.path()}); });
  EXPECT_EQ(folder.names(), before);
  return message;
}

// Every later release must resume these as they are. Never make them again; add others.
void expect_resumes(const char* stored, const FarJob& job, const std::string& expected,
                    double least_resumed = 0) {
  const TemporaryFolder folder;
  fs::copy(fs::path(BIGMUL_STORED_DIR) / stored, folder.path());
  double resumed = 0;
  const auto progress = [&](const FarProgress& now) {
    resumed = now.resumed;
    return true;
  };
  const auto warn = [](const std::string& warning) { ADD_FAILURE() << warning; };
  EXPECT_EQ(job({folder.path(), 0, progress, warn}), expected) << stored;
  EXPECT_GT(resumed, least_resumed) << stored;
  EXPECT_TRUE(folder.names().empty());
}

TEST(Checkpoint, ResumesVersion1) {
  for (const char* stored : {"1-pi-series", "1-pi-division", "1-pi-conversion"}) {
    expect_resumes(stored, pi_job(3000, tiny_budget(64)), pi_digits(3000));
  }
  // This one has divided for three stretches, of which a fresh run would divide for one.
  expect_resumes("1-pi-stretches", pi_job(40'000, tiny_budget(64)), pi_digits(40'000), 0.15);
  const std::string a(1500, '7');
  const std::string b(1000, '5');
  expect_resumes("1-mul", mul_job(a, b, 10, tiny_budget(64)), multiply_text(a, b));
}

TEST(Checkpoint, BelongsToOneJob) {
  const TemporaryFolder folder;
  run_part(pi_job(2000, tiny_budget(16)), folder, 0.5);
  for (const FarJob& other : {pi_job(2001, tiny_budget(16)), mul_job("2", "3", 10, tiny_budget(16)),
                              pi_job(2000, tiny_budget(16), {.base = 16})}) {
    EXPECT_TRUE(holds(refusal_in(folder, other), "another job (pi to 2000 digits in base 10)"));
  }

  const TemporaryFolder second;
  const std::string digits(3000, '1');
  run_part(mul_job(digits + "2", digits, 10, tiny_budget(16)), second, 0.5);
  EXPECT_TRUE(
      holds(refusal_in(second, mul_job(digits + "3", digits, 10, tiny_budget(16))), "another job"));
}

TEST(Checkpoint, TellsApartOperandsWithOneResidue) {
  const auto with_a_one_at = [](std::size_t place) {
    std::string digits = std::string(3000, '0').insert(0, "1");
    digits[place] = '1';
    return mul_job(digits, std::string(3000, 'f'), 16, tiny_budget(16));
  };
  const TemporaryFolder folder;
  run_part(with_a_one_at(100), folder, 0.5);
  EXPECT_TRUE(holds(refusal_in(folder, with_a_one_at(161)), "another job"));
}

TEST(Checkpoint, KeepsAProductsPlanWhileItFits) {
  Random random(7);
  const std::string a = random_digits(random, 60000);
  const std::string b = random_digits(random, 50000);
  for (const auto method : {detail::FarMethod::matrix, detail::FarMethod::pieces}) {
    for (const std::size_t kibibytes : {48, 4096}) {
      const TemporaryFolder folder;
      run_part(mul_job(a, b, 10, tiny_budget(256, method)), folder, 0.6);
      double resumed = 0;
      const auto progress = [&](const FarProgress& now) {
        resumed = now.resumed;
        return true;
      };
      EXPECT_TRUE(mul_job(a, b, 10, tiny_budget(kibibytes))({folder.path(), 0, progress}) ==
                  multiply_text(a, b));
      EXPECT_EQ(resumed > 0.4, kibibytes > 256) << resumed;
    }
  }
}

TEST(Checkpoint, IsHeldByARunningJob) {
  const TemporaryFolder folder;
  const FarJob job = pi_job(500, tiny_budget(16));
  std::string said;
  const auto intrude = [&](const FarProgress& now) {
    if (said.empty() && now.fraction > 0.5) said = refusal_in(folder, job);
    return true;
  };
  EXPECT_EQ(job({.work_dir = folder.path(), .progress = intrude}), pi_digits(500));
  EXPECT_TRUE(holds(said, "is in use by a running job"));
}

TEST(Checkpoint, LeavesOtherFilesAlone) {
  const TemporaryFolder folder;
  const FarJob job = pi_job(2000, tiny_budget(16));
  run_part(job, folder, 0.5);
  const std::string chunk = *folder.names().begin();
  const std::set<std::string> others = {"notes.txt", "bigmul.lock", chunk + ".bak",
                                        "bigmul-0000000000000000-0000000000000000.limbs"};
  for (const std::string& name : others) write_file(folder / name, name);
  EXPECT_EQ(job({folder.path()}), pi_digits(2000));
  EXPECT_EQ(folder.names(), others);
  for (const std::string& name : others) EXPECT_EQ(read_file(folder / name), name);

  write_file(folder / kManifest, "a list of my own");
  EXPECT_TRUE(holds(refusal_in(folder, job), "is not a checkpoint of bigmul's"));
  EXPECT_EQ(read_file(folder / kManifest), "a list of my own");
}

TEST(Checkpoint, ReportsABadManifestByName) {
  const TemporaryFolder folder;
  const FarJob job = pi_job(2000, tiny_budget(16));
  run_part(job, folder, 0.5);
  const std::string sound = read_file(folder / kManifest);
  write_file(folder / kManifest, std::string(sound).replace(sound.find('1'), 1, "2"));
  EXPECT_TRUE(holds(refusal_in(folder, job), "version 2, from a newer bigmul"));

  const auto adopt = [](Limb id, std::size_t size) {
    return std::make_shared<detail::Chunk>(detail::Chunk{id, size, 0});
  };
  for (std::size_t at = 0; at < sound.size(); ++at) {
    std::string flipped = sound;
    flipped[at] = static_cast<char>(flipped[at] ^ 1 << at % 8);
    EXPECT_THROW(detail::parse_manifest(flipped, "it", adopt), FarError) << at;
    EXPECT_THROW(detail::parse_manifest(sound.substr(0, at), "it", adopt), FarError) << at;
  }
  write_file(folder / kManifest, sound.substr(0, sound.size() / 2));
  EXPECT_TRUE(holds(refusal_in(folder, job), std::string(kManifest) + "' is damaged"));

  fs::remove(folder / kManifest);
  std::string said;
  EXPECT_EQ(job({.work_dir = folder.path(), .warn = [&](const std::string& w) { said = w; }}),
            pi_digits(2000));
  EXPECT_TRUE(holds(said, std::string(kManifest) + "' is missing"));
  EXPECT_TRUE(folder.names().empty());
}

TEST(Checkpoint, OutlivesASinkThatFails) {
  const TemporaryFolder folder;
  const auto fail_last = [](std::string_view piece) {
    if (piece.empty()) throw std::range_error("full");
  };
  EXPECT_THROW(pi_digits(100, {}, {folder.path()}, fail_last), std::range_error);
  EXPECT_TRUE(folder.names().contains(kManifest));
}

}  // namespace
}  // namespace bigmul::test
