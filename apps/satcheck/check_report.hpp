#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "common/check/model_checker.hpp"
#include "common/report/report.hpp"
#include "satkit/proof.hpp"

namespace satkit::app {

/// Hands over the "model" or "models" of our own JSON output. False if it is other text.
bool read_json_models(std::string_view output, ModelChecker& checker);

/// What satcheck has to say of a model or a proof.
struct CheckReport {
  bool is_verified = false;
  std::string summary;  ///< What was shown, or the cause of the rejection.
  std::vector<std::string> remarks;
  JsonObject members;
  JsonObject stats;
};

/// `file` names the model's or the proof's.
CheckReport report_on(const ModelCheck& check, const KB& kb, const std::string& file);
CheckReport report_on(const ProofCheck& check, const KB& kb, const std::string& file);

Exit print_check(const CheckReport& checked, const Report& report);

}  // namespace satkit::app
