// A far job's text, on its way out.
#pragma once

#include <bigmul/far.hpp>

#include <cstdint>
#include <string_view>

#include "far/runner.hpp"
#include "kernels/radix/table.hpp"

namespace bigmul::detail {

// After damage, a job may write the same text again.
class TextTarget {
 public:
  TextTarget() = default;
  TextTarget(const TextTarget&) = delete;
  TextTarget& operator=(const TextTarget&) = delete;
  virtual ~TextTarget() = default;

  // Every rank calls these: once the job holds its folder, and before and after all the pieces.
  virtual void prepare() {}
  virtual void start(std::uint64_t /*size*/) {}
  virtual void finish() = 0;

  // Each process has pieces of its own, in order, on the calling thread.
  virtual void write(std::uint64_t position, std::string_view piece) = 0;
};

class SinkTarget : public TextTarget {
 public:
  explicit SinkTarget(DigitSink sink) : sink_(std::move(sink)) {}

  void write(std::uint64_t position, std::string_view piece) override {
    if (position + piece.size() <= delivered_) return;
    sink_(piece.substr(delivered_ - position));
    delivered_ = position + piece.size();
  }
  void finish() override { sink_({}); }

 private:
  DigitSink sink_;
  std::uint64_t delivered_ = 0;
};

// Writes `head`, every digit of the groups from the last, and `tail`. A rehearsal writes nothing.
void write_text(Runner& runner, std::string_view head, const Rope& groups, const Grouping& grouping,
                std::string_view tail, TextTarget& target);

// All the digits of one group.
std::string spell_group(Limb group, const Grouping& grouping);

}  // namespace bigmul::detail
