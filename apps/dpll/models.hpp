#pragma once

#include <cstdint>
#include <vector>

#include "common/report/model_text.hpp"
#include "common/report/report.hpp"
#include "satkit/count.hpp"
#include "satkit/dpll.hpp"

namespace satkit::app {

/// Prints models as they are found, in every format, so a list of any length takes no memory.
class ModelList {
 public:
  ModelList(const Report& report, const KB& kb, std::vector<Variable> shown);

  /// Checks the model, and prints it.
  void add(const Assignment& model);
  std::uint64_t size() const { return size_; }
  Exit finish(const ModelListResult& result) const;

 private:
  const Report& report_;
  const KB& kb_;
  ModelText text_;
  ModelView view_;
  std::uint64_t size_ = 0;
};

/// Counts the models, and prints the answer.
Exit report_count(const Report& report, const KB& kb, const CountOptions& options,
                  const Limits& limits);

}  // namespace satkit::app
