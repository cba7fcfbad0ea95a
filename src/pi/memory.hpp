// The memory that a computation of pi takes, on the threads and the kernel set now in use.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bigmul::detail {

// What a value of that many limbs usually needs in large blocks, and so is worth reserving.
std::uint64_t usual_pi_bytes(std::size_t limbs);

// The most that it needs in all, however the threads happen to meet.
std::uint64_t most_pi_bytes(std::size_t limbs, bool verify);

// The part of that which grows with the limbs.
std::uint64_t working_pi_bytes(std::size_t limbs, bool verify);

}  // namespace bigmul::detail
