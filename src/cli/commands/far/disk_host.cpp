#include <bigmul/runtime.hpp>

#include "cli/commands/far/host.hpp"
#include "cli/system/output.hpp"
#include "far/store/file_store.hpp"
#include "runtime/byte_count.hpp"

namespace bigmul::cli {
namespace {

using detail::format_bytes;

class OutputTarget : public detail::SinkTarget {
 public:
  OutputTarget(const std::string& path, std::uint64_t bytes, const std::string& tag)
      : SinkTarget([this](std::string_view piece) { take(piece); }),
        output_(path, tag),
        bytes_(bytes) {}

  void prepare() override {
    output_.remove_leftover();
    output_.require_room(bytes_);
  }

 private:
  void take(std::string_view piece) {
    output_.write(piece.empty() ? "\n" : piece);
    if (piece.empty()) output_.commit();
  }

  Output output_;
  std::uint64_t bytes_;
};

class DiskHost : public Host {
 public:
  [[nodiscard]] bool speaks() const override { return true; }

  void use_threads(unsigned count) override { set_threads(count); }

  detail::Site site(const FarOptions& options) override { return site_on_disk(store_, options); }

  // Changing a number's base takes a dozen times its text, and the result may be five times it.
  [[nodiscard]] std::uint64_t most_bytes_to_read_whole(const FarOptions& options) const override {
    constexpr std::uint64_t kWithoutALimit = std::uint64_t{16} << 20;
    return options.memory != 0 ? options.memory / 64 : kWithoutALimit;
  }

  detail::TextSource open_source(const std::string& path) override {
    return detail::file_source(path);
  }

  std::unique_ptr<detail::TextTarget> open_target(const std::string& path, std::uint64_t bytes,
                                                  const std::string& tag) override {
    return std::make_unique<OutputTarget>(path, bytes, tag);
  }

  [[nodiscard]] std::string describe(const FarCost& expected) const override {
    return format_bytes(expected.memory) + " of memory and about " + format_bytes(expected.disk) +
           " of disk are needed, and about " + format_bytes(expected.moved) + " will be moved\n";
  }

  std::string describe(const FarReport& report) override {
    return format_bytes(report.disk) + " of disk were used, and " + format_bytes(report.moved) +
           " were moved, in " + std::to_string(report.transfers) + " transfers of " +
           format_bytes(report.moved / std::max<std::uint64_t>(report.transfers, 1)) +
           " on average\n";
  }

 private:
  detail::FileStore store_;
};

}  // namespace

std::unique_ptr<Host> disk_host() { return std::make_unique<DiskHost>(); }

}  // namespace bigmul::cli
