// Gathers benchmarks named "<contender>/<size>" into a table.
#pragma once

#include <benchmark/benchmark.h>

#include <cstddef>
#include <map>
#include <string>
#include <vector>

namespace bigmul::bench {

// Writes CSV to the output stream: a row for each size, a column for each contender, and in each
// cell the least of the times measured, in seconds. Sizes must arrive in order. One that has an
// ArgName is shown by that.
class TableReporter final : public benchmark::BenchmarkReporter {
 public:
  explicit TableReporter(std::vector<std::string> contenders, std::string unit = "limbs");

  bool ReportContext(const Context& context) override;
  void ReportRuns(const std::vector<Run>& runs) override;
  void Finalize() override;

 private:
  void write_row();

  std::vector<std::string> contenders_;
  std::string unit_;                       // of the sizes
  std::string size_;                       // of the row being gathered
  std::map<std::string, double> seconds_;  // by contender
};

}  // namespace bigmul::bench
