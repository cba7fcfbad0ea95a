#include "cli/commands/far/commands.hpp"

#include <bigmul/runtime.hpp>

#include <cstdio>
#include <filesystem>
#include <system_error>

#include "cli/commands/far/display.hpp"
#include "cli/system/failure.hpp"
#include "cli/system/memory.hpp"
#include "cli/system/quantity.hpp"
#include "far/checkpoint/manifest.hpp"
#include "far/text_product.hpp"
#include "pi/digits.hpp"
#include "pi/far_digits.hpp"
#include "runtime/file.hpp"

namespace bigmul::cli {
namespace {

// A job takes no more than is of use to it, so a generous limit does no harm.
FarOptions far_options(const FarCommandOptions& typed, FarDisplay& display) {
  if (typed.memory && !typed.work_dir) {
    throw UsageError("--memory needs --work-dir, a folder for what does not fit");
  }
  if (typed.work_dir == "") throw UsageError("--work-dir needs the name of a folder");
  FarOptions options{typed.work_dir.value_or(""), 0,
                     [&display](const FarProgress& progress) {
                       display.show(progress);
                       return true;
                     },
                     [&display](const std::string& message) { display.warn(message); }};
  if (typed.memory) options.memory = parse_size(*typed.memory, "--memory");
  if (const std::optional<MemoryLimit> limit = available_memory()) {
    const std::uint64_t most = limit->bytes / 4 * 3;
    options.memory = typed.memory ? std::min(options.memory, most) : most;
  }
  return options;
}

// The same for each run of one command, so that it finds what a killed one left. The folder's lock
// keeps two with one tag from running at once.
std::string output_tag(const FarOptions& options, const std::string& output) {
  if (options.work_dir.empty()) return "";
  const std::u8string here = std::filesystem::current_path().u8string();
  return detail::hex_word(detail::text_hash(std::string(here.begin(), here.end()) + '\n' +
                                            options.work_dir + '\n' + output));
}

// A short operand is read as `mul` always reads one, and kept as text in the product's base.
class FarOperand {
 public:
  FarOperand(const std::string& argument, const MulOptions& options, Host& host,
             detail::Store& store, std::uint64_t most_bytes) {
    if (argument == "-") {
      throw UsageError("a job that can be resumed takes its operands from files, not from '-'");
    }
    const bool is_file = argument.starts_with('@');
    text_ = store.lead([&]() -> std::string {
      if (is_file && size_of(argument.substr(1)) > most_bytes) return "";
      const Numeral read = is_file ? scan_file(argument.substr(1), options.base, most_bytes)
                                   : read_operands(*options.first == argument ? argument : "0",
                                                   argument, options.base)
                                         .second;
      const Numeral numeral = read.in_base(options.base.value_or(10));
      return std::string(numeral.negative ? "-00" : "00").append(numeral.digits);
    });
    source_ = text_.empty() ? host.open_source(argument.substr(1))
                            : detail::string_source("the operand", text_);
  }
  FarOperand(const FarOperand&) = delete;
  FarOperand& operator=(const FarOperand&) = delete;
  ~FarOperand() = default;

  [[nodiscard]] const detail::TextSource& source() const { return source_; }
  [[nodiscard]] std::uint64_t bytes_held() const { return text_.size(); }

 private:
  // What cannot be opened is left for the usual reader to explain.
  static std::uint64_t size_of(const std::string& path) {
    try {
      return detail::File::open(path).size();
    } catch (const std::system_error&) {
      return 0;
    }
  }

  std::string text_;  // after two zeros, so that no digit can pass for a prefix
  detail::TextSource source_;
};

}  // namespace

void run_far_pi(const PiCommandOptions& options, Host& host) {
  const std::uint64_t count = parse_count(options.count, "the number of digits");
  FarDisplay display(host, options.output != "-");
  const FarOptions job_options = far_options(options.far_job, display);
  const detail::Site site = host.site(job_options);
  const PiOptions request{.base = options.base, .verify = options.verify};
  detail::check_request(count, options.base, detail::kMostFarDigits);
  const auto target =
      host.open_target(options.output, count + 3, output_tag(job_options, options.output));
  display.finish(write_far_pi(count, request, site, *target));
  if (options.verify && host.speaks()) std::fputs("The digits passed verification.\n", stderr);
}

void run_far_mul(const MulOptions& options, Host& host) {
  if (!options.second) throw UsageError("a job that can be resumed takes two operands");
  if (options.algorithm != Algorithm::automatic && options.algorithm != Algorithm::ntt) {
    throw UsageError("beyond memory, the only --algorithm is ntt");
  }
  FarDisplay display(host, options.output != "-");
  FarOptions job_options = far_options(options.far_job, display);
  const detail::Site site = host.site(job_options);
  const std::uint64_t most_bytes = host.most_bytes_to_read_whole(job_options);
  const FarOperand a(*options.first, options, host, site.store, most_bytes);
  const FarOperand b(*options.second, options, host, site.store, most_bytes);
  if (job_options.memory != 0) {
    job_options.memory -= std::min(job_options.memory - 1, a.bytes_held() + b.bytes_held());
  }
  release_memory();

  const auto target = host.open_target(options.output, a.source().size + b.source().size + 2,
                                       output_tag(job_options, options.output));
  display.finish(multiply_sources(a.source(), (options.first == options.second ? a : b).source(),
                                  static_cast<unsigned>(options.base.value_or(10)), site, *target));
}

}  // namespace bigmul::cli
