// Times Integer's operations beside GMP's, on one thread, and prints CSV.
// Usage: integer_bench [MOST_LIMBS] [--benchmark_filter=...]
#include <benchmark/benchmark.h>
#include <gmp.h>

#include <array>
#include <bigmul/combinatorics.hpp>
#include <bigmul/integer.hpp>
#include <bigmul/runtime.hpp>
#include <bit>
#include <cstdint>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "operands.hpp"
#include "table_reporter.hpp"
#include "timing.hpp"

namespace bigmul::bench {
namespace {

// A value in both libraries.
struct Twin {
  explicit Twin(Integer value = 0) : ours(std::move(value)) {
    mpz_init(gmp);
    mpz_import(gmp, ours.limbs().size(), -1, sizeof(Limb), 0, 0, ours.limbs().data());
  }
  Twin(const Twin&) = delete;
  Twin& operator=(const Twin&) = delete;
  ~Twin() { mpz_clear(gmp); }

  [[nodiscard]] bool agrees() const {
    return ours == Integer::from_limbs({mpz_limbs_read(gmp), mpz_size(gmp)}, mpz_sgn(gmp) < 0);
  }

  Integer ours;
  mpz_t gmp;
};

// At each size n, a divisor and a result have about n limbs.
struct Workspace {
  explicit Workspace(std::size_t limbs)
      : n(limbs),
        a(Integer::from_limbs(random_limbs(n, 1))),
        b(Integer::from_limbs(random_limbs(n, 2))),
        product(a.ours * b.ours),
        wide(product.ours + a.ours / 2),
        decimal(a.ours.to_string()),
        count(64 * n / static_cast<std::size_t>(std::bit_width(2 * n + 4))),
        buffer(decimal.size() + 2) {}

  [[nodiscard]] bool agrees() const {
    return a.agrees() && out.agrees() && rest.agrees() && text == buffer.data();
  }

  std::size_t n;
  Twin a, b, product, wide, out, rest;
  std::string decimal;
  std::size_t count;  // whose factorial has about n limbs
  std::string text;
  std::vector<char> buffer;
};

using Work = void(Workspace& w);

struct Operation {
  const char* name;
  Work* ours;
  Work* gmp;
};

void divide_into(Workspace& w) {
  DivMod result = divmod(w.wide.ours, w.b.ours);
  w.out.ours = std::move(result.quotient);
  w.rest.ours = std::move(result.remainder);
}

constexpr std::array kOperations = {
    Operation{"add", [](Workspace& w) { w.out.ours = w.a.ours + w.b.ours; },
              [](Workspace& w) { mpz_add(w.out.gmp, w.a.gmp, w.b.gmp); }},
    // Both allocate here. Above, only an Integer does.
    Operation{"add_new", [](Workspace& w) { w.out.ours = w.a.ours + w.b.ours; },
              [](Workspace& w) {
                mpz_clear(w.out.gmp);
                mpz_init(w.out.gmp);
                mpz_add(w.out.gmp, w.a.gmp, w.b.gmp);
              }},
    Operation{"add_in_place", [](Workspace& w) { (w.a.ours += w.b.ours) -= w.b.ours; },
              [](Workspace& w) {
                mpz_add(w.a.gmp, w.a.gmp, w.b.gmp);
                mpz_sub(w.a.gmp, w.a.gmp, w.b.gmp);
              }},
    Operation{"times", [](Workspace& w) { w.out.ours = w.a.ours * w.b.ours; },
              [](Workspace& w) { mpz_mul(w.out.gmp, w.a.gmp, w.b.gmp); }},
    Operation{"divmod", divide_into,
              [](Workspace& w) { mpz_tdiv_qr(w.out.gmp, w.rest.gmp, w.wide.gmp, w.b.gmp); }},
    // The other divisions repeat one divisor, which bigmul then prepares only once.
    Operation{"two_divisors",
              [](Workspace& w) {
                w.out.ours = w.wide.ours % w.a.ours;
                w.rest.ours = w.wide.ours % w.b.ours;
              },
              [](Workspace& w) {
                mpz_tdiv_r(w.out.gmp, w.wide.gmp, w.a.gmp);
                mpz_tdiv_r(w.rest.gmp, w.wide.gmp, w.b.gmp);
              }},
    Operation{"quotient", [](Workspace& w) { w.out.ours = w.wide.ours / w.b.ours; },
              [](Workspace& w) { mpz_tdiv_q(w.out.gmp, w.wide.gmp, w.b.gmp); }},
    Operation{"divide_exact",
              [](Workspace& w) { w.out.ours = divide_exact(w.product.ours, w.b.ours); },
              [](Workspace& w) { mpz_divexact(w.out.gmp, w.product.gmp, w.b.gmp); }},
    Operation{"isqrt", [](Workspace& w) { w.out.ours = isqrt(w.wide.ours); },
              [](Workspace& w) { mpz_sqrt(w.out.gmp, w.wide.gmp); }},
    Operation{"cube_root", [](Workspace& w) { w.out.ours = iroot(w.wide.ours, 3); },
              [](Workspace& w) { mpz_root(w.out.gmp, w.wide.gmp, 3); }},
    Operation{"pow", [](Workspace& w) { w.out.ours = pow(3, 40 * w.n); },
              [](Workspace& w) { mpz_ui_pow_ui(w.out.gmp, 3, 40 * w.n); }},
    Operation{"to_string", [](Workspace& w) { w.text = w.a.ours.to_string(); },
              [](Workspace& w) { mpz_get_str(w.buffer.data(), 10, w.a.gmp); }},
    Operation{"parse", [](Workspace& w) { w.out.ours = Integer::parse(w.decimal); },
              [](Workspace& w) { mpz_set_str(w.out.gmp, w.decimal.c_str(), 10); }},
    Operation{"factorial", [](Workspace& w) { w.out.ours = factorial(w.count); },
              [](Workspace& w) { mpz_fac_ui(w.out.gmp, w.count); }},
    Operation{"binomial", [](Workspace& w) { w.out.ours = binomial(64 * w.n, 32 * w.n); },
              [](Workspace& w) { mpz_bin_uiui(w.out.gmp, 64 * w.n, 32 * w.n); }},
    Operation{"fibonacci", [](Workspace& w) { w.out.ours = fibonacci(92 * w.n); },
              [](Workspace& w) { mpz_fib_ui(w.out.gmp, 92 * w.n); }},
};

enum class Library { ours, gmp };

void measure(benchmark::State& state, const Operation& operation, Library library) {
  Workspace workspace(size_of(state));
  Work* const work = library == Library::ours ? operation.ours : operation.gmp;
  // Running ours first also builds its tables before it is timed.
  operation.ours(workspace);
  repeat(state, [&] { work(workspace); });
  if (library == Library::gmp && !workspace.agrees()) {
    throw std::logic_error(operation.name +
                           (" is wrong at " + std::to_string(workspace.n) + " limbs"));
  }
}

std::string column(const Operation& operation, Library library) {
  return operation.name + std::string(library == Library::ours ? "" : "_gmp");
}

void run(std::size_t most_limbs) {
  benchmark::AddCustomContext("bigmul", std::string(version()) + ", " + std::string(kernel_name()));
  benchmark::AddCustomContext("gmp", gmp_version);
  std::vector<std::string> columns;
  // Two sizes to a decade: 1, 3, 10, 30, ...
  for (std::size_t size = 1; size <= most_limbs; size = size % 3 == 0 ? size / 3 * 10 : 3 * size) {
    for (const Operation& operation : kOperations) {
      for (const Library library : {Library::ours, Library::gmp}) {
        if (size == 1) columns.push_back(column(operation, library));
        add_turn(column(operation, library).c_str(), size, measure, operation, library);
      }
    }
  }
  TableReporter reporter(std::move(columns));
  benchmark::RunSpecifiedBenchmarks(&reporter);
}

}  // namespace
}  // namespace bigmul::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  const auto most_limbs = bigmul::bench::most_limbs_argument(argc, argv, 100'000);
  if (!most_limbs || *most_limbs > bigmul::Integer::kMaxBits / 64) {
    std::fputs("Usage: integer_bench [MOST_LIMBS] [--benchmark_filter=...]\n", stderr);
    return 2;
  }
  try {
    bigmul::bench::run(*most_limbs);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "integer_bench: %s\n", error.what());
    return 1;
  }
}
