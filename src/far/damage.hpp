// What a failed check throws. The job then goes back to what it can still trust (job.hpp).
#pragma once

#include <optional>
#include <stdexcept>
#include <string>

#include "runtime/types.hpp"

namespace bigmul::detail {

class Damage : public std::runtime_error {
 public:
  explicit Damage(const std::string& what, std::optional<Limb> chunk = std::nullopt)
      : runtime_error(what), chunk_(chunk) {}

  // Nothing if the fault was in arithmetic.
  [[nodiscard]] std::optional<Limb> chunk() const { return chunk_; }

 private:
  std::optional<Limb> chunk_;
};

inline void require_sound(bool sound, const char* subject) {
  if (!sound) throw Damage(std::string(subject).append(" failed its check"));
}

}  // namespace bigmul::detail
