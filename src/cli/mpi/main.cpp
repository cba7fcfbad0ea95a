// bigmul-mpi. Nearly every failure reaches all the ranks, and then the first reports it. A rank
// that finds itself failing alone reports for itself, and has MPI end the others.
#include <chrono>
#include <cstdlib>
#include <exception>
#include <thread>

#include "cli/command_line.hpp"
#include "cli/mpi/cluster.hpp"
#include "cli/system/failure.hpp"
#include "cli/system/os.hpp"

namespace bigmul::cli {
namespace {

// Nothing else uses `failures`, so this cannot meet a call that the other ranks are still in.
bool all_have_failed(MPI_Comm failures) {
  using namespace std::chrono_literals;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(failures, &request);
  const auto deadline = std::chrono::steady_clock::now() + 10s;
  int done = 0;
  while (MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(1ms);
  }
  return true;
}

std::size_t message_limit() {
  const char* const text =
      std::getenv("BIGMUL_MPI_MESSAGE_BYTES");  // NOLINT(concurrency-mt-unsafe)
  const std::size_t bytes = text != nullptr ? std::strtoull(text, nullptr, 10) : 0;
  return bytes != 0 ? bytes : detail::Ranks::kMostMessageBytes;
}

int run_rank(int argc, char** argv) {
  int thread_level = MPI_THREAD_SINGLE;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &thread_level);
  MPI_Comm failures = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_COMM_WORLD, &failures);
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);

  std::exception_ptr failure;
  try {
    detail::Ranks ranks(message_limit());
    run_command_line(os::start(argc, argv),
                     cluster_host(ranks, thread_level >= MPI_THREAD_FUNNELED).get());
  } catch (const std::exception&) {
    failure = std::current_exception();
  }

  int status = 0;
  if (failure) {
    const auto report = [&] { return run_and_report([&] { std::rethrow_exception(failure); }); };
    if (!all_have_failed(failures)) MPI_Abort(MPI_COMM_WORLD, report());
    if (rank == 0) status = report();
    MPI_Bcast(&status, 1, MPI_INT, 0, failures);
  }
  MPI_Comm_free(&failures);
  MPI_Finalize();
  return status;
}

}  // namespace
}  // namespace bigmul::cli

int main(int argc, char** argv) { return bigmul::cli::run_rank(argc, argv); }
