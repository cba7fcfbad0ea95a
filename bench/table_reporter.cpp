#include "table_reporter.hpp"

#include <algorithm>
#include <ostream>
#include <utility>

namespace bigmul::bench {

TableReporter::TableReporter(std::vector<std::string> contenders, std::string unit)
    : contenders_(std::move(contenders)), unit_(std::move(unit)) {}

bool TableReporter::ReportContext(const Context& context) {
  PrintBasicContext(&GetErrorStream(), context);
  std::ostream& out = GetOutputStream();
  out.precision(4);
  out << unit_;
  for (const std::string& contender : contenders_) out << ',' << contender;
  out << '\n';
  return true;
}

void TableReporter::ReportRuns(const std::vector<Run>& runs) {
  for (const Run& run : runs) {
    if (run.run_type != Run::RT_Iteration) continue;
    if (run.run_name.args != size_) write_row();
    size_ = run.run_name.args;
    const double seconds = run.real_accumulated_time / static_cast<double>(run.iterations);
    double& least = seconds_.try_emplace(run.run_name.function_name, seconds).first->second;
    least = std::min(least, seconds);
  }
}

void TableReporter::Finalize() { write_row(); }

void TableReporter::write_row() {
  if (seconds_.empty()) return;
  std::ostream& out = GetOutputStream();
  out << size_.substr(0, size_.find(':'));
  for (const std::string& contender : contenders_) {
    out << ',';
    if (seconds_.contains(contender)) out << seconds_[contender];
  }
  out << std::endl;
  seconds_.clear();
}

}  // namespace bigmul::bench
