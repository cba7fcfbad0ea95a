// Runs the library on a kernel set of the test's own making.
#pragma once

#include <bigmul/runtime.hpp>

#include "kernels/kernel_set.hpp"

namespace bigmul::test {

// While one lives, the library plans for and runs these kernels. Cached roots are laid out for one
// number of lanes, so they are dropped at both ends.
class KernelsInUse {
 public:
  explicit KernelsInUse(const detail::KernelSet& set) : set_(set) {
    replaced = &detail::kernels();
    release_memory();
    detail::chosen_kernels = &set_;
  }
  KernelsInUse(const KernelsInUse&) = delete;
  KernelsInUse& operator=(const KernelsInUse&) = delete;
  ~KernelsInUse() {
    release_memory();
    detail::chosen_kernels = replaced;
  }

  // For a kernel that wraps the usual one. Only one of these lives at a time.
  static inline const detail::KernelSet* replaced = nullptr;

 private:
  detail::KernelSet set_;
};

}  // namespace bigmul::test
