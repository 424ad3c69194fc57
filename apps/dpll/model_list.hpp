#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/report/model_text.hpp"
#include "common/report/report.hpp"
#include "common/supervisor.hpp"
#include "satkit/count.hpp"
#include "satkit/dpll.hpp"

namespace satkit::app {

/// Prints models as they are found, in every format, so a list of any length takes no memory.
class ModelList {
 public:
  ModelList(const Report& report, const KB& kb, std::vector<Variable> shown)
      : report_(report),
        kb_(kb),
        text_(kb.symbols(), std::move(shown)),
        view_(kb.symbols(), report.view) {}

  /// Checks the model, and prints it.
  void add(const Assignment& model) {
    check_model(kb_, model);
    const bool is_first = ++size_ == 1;
    if (is_first) begin_answer();
    switch (report_.format) {
      case OutputFormat::json:
        write(is_first ? R"({"models": [)" : ", ");
        write(text_.json(model).text());
        return;
      case OutputFormat::competition:
        if (is_first) Report::print_status_line(Status::sat);
        print_line(text_.value_lines(model));
        break;
      case OutputFormat::text:
        if (report_.view.is_empty()) print_line(labelled("model", text_.values(model)));
        if (!is_first && !report_.view.boards.empty()) print_line("");
        break;
    }
    if (!report_.view.is_empty()) report_.detail(view_.text(model));
    if (report_.grid_columns != 0) report_.detail(text_.grid(model, report_.grid_columns));
  }

  std::uint64_t size() const { return size_; }
  Exit finish(const ModelListResult& result) const {
    Status status = result.complete ? Status::unsat : Status::unknown;
    if (size_ > 0) status = Status::sat;
    JsonObject members;
    members.add("complete", result.complete);
    if (result.complete) members.add("count", std::to_string(size_));
    close(status, members, JsonObject().add("calls", result.calls));
    if (!report_.is_json()) {
      report_.detail(fmt::format("{}; the list is {}", counted(size_, "model"),
                                 result.complete ? "complete" : "not complete"));
      report_.remark(fmt::format("DPLL_calls: {}", result.calls));
    }
    return report_.exit_status(status);
  }

  Exit finish(const SampleResult& result, const SampleOptions& options) const {
    const bool is_complete = result.status == Status::unsat || size_ == options.count;
    close(result.status, JsonObject().add("complete", is_complete),
          JsonObject().add("seed", options.seed));
    if (!is_complete && !report_.is_json()) {
      report_.detail(
          fmt::format("stopped after {} of {}", size_, counted(options.count, "sample")));
    }
    report_.remark(fmt::format("seed: {}", options.seed));
    return report_.exit_status(result.status);
  }

 private:
  void close(Status status, const JsonObject& members, const JsonObject& stats) const {
    begin_answer();
    if (report_.is_json()) {
      JsonObject all;
      all.add("status", to_string(status)).merge(members).merge(names_member(kb_.symbols()));
      write(size_ == 0 ? R"({"models": [], )" : "], ");
      print_line(Report::json_text(all, stats).substr(1));
    } else if (report_.format == OutputFormat::competition) {
      if (size_ == 0) Report::print_status_line(status);
      if (size_ > 0 && !report_.quiet) write(text_.number_key());
    } else if (status == Status::unsat) {
      print_line("unsatisfiable");
    }
  }

  const Report& report_;
  const KB& kb_;
  ModelText text_;
  ModelView view_;
  std::uint64_t size_ = 0;
};

}  // namespace satkit::app
