#include <bigmul/runtime.hpp>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <stdexcept>
#include <string>

#include "kernels/dispatch.hpp"
#include "runtime/cpu.hpp"

namespace bigmul::detail {
namespace {

struct Candidate {
  std::string_view name;
  const KernelSet* set;  // null if it cannot run here
};

// Best first.
std::array<Candidate, 5> candidates() {
  [[maybe_unused]] const CpuFeatures cpu = cpu_features();
  const KernelSet* avx512 = nullptr;
  const KernelSet* avx512f = nullptr;
  const KernelSet* avx2 = nullptr;
  const KernelSet* neon = nullptr;
#if defined(__x86_64__)
  if (cpu.avx512) avx512 = &kAvx512Kernels;
  if (cpu.avx512f) avx512f = &kAvx512fKernels;
  if (cpu.avx2) avx2 = cpu.adx ? &kAvx2Kernels : &kAvx2KernelsWithoutAdx;
#elif defined(__aarch64__)
  if (cpu.neon) neon = &kNeonKernels;
#endif
  return {{{"avx512", avx512},
           {"avx512f", avx512f},
           {"avx2", avx2},
           {"neon", neon},
           {"portable", &kPortableKernels}}};
}

const KernelSet& select(std::string_view request) {
  const auto all = candidates();
  const auto* const found = std::ranges::find_if(all, [&](const Candidate& candidate) {
    return request.empty() ? candidate.set != nullptr : candidate.name == request;
  });
  if (found != all.end() && found->set != nullptr) return *found->set;

  std::string message = "BIGMUL_KERNEL=" + std::string(request);
  message += found == all.end() ? " names no kernel set" : " needs instructions this CPU lacks";
  message += "; available:";
  for (const Candidate& candidate : all) {
    if (candidate.set != nullptr) message.append(" ").append(candidate.name);
  }
  throw std::invalid_argument(message);
}

}  // namespace

constinit std::atomic<const KernelSet*> chosen_kernels = nullptr;

// The tables are constants and racing callers choose alike, so no ordering is needed.
const KernelSet& choose_kernels() {
  const char* const request = std::getenv("BIGMUL_KERNEL");  // NOLINT(concurrency-mt-unsafe)
  return choose_kernels(request == nullptr ? "" : request);
}

const KernelSet& choose_kernels(std::string_view name) {
  const KernelSet& set = select(name);
  chosen_kernels.store(&set, std::memory_order_relaxed);
  return set;
}

}  // namespace bigmul::detail

std::string_view bigmul::kernel_name() { return detail::kernels().name; }
