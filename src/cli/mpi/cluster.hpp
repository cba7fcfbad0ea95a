// The host of bigmul-mpi.
#pragma once

#include <memory>

#include "cli/commands/far/host.hpp"
#include "far/mpi/ranks.hpp"

namespace bigmul::cli {

// Without `may_use_threads`, MPI has not promised to bear them.
std::unique_ptr<Host> cluster_host(detail::Ranks& ranks, bool may_use_threads);

}  // namespace bigmul::cli
