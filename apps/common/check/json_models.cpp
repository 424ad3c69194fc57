#include <string>
#include <utility>
#include <vector>

#include <nlohmann/json.hpp>

#include "common/check/model_checker.hpp"

namespace satkit {
namespace {

void read_json_model(const nlohmann::json& model, ModelChecker& checker) {
  if (!model.is_object()) return checker.reject("a model must be a JSON object");
  for (const auto& [name, value] : model.items()) {
    if (!value.is_boolean()) return checker.reject("a model's values must be true or false");
    checker.set(name, value.get<bool>());
  }
  checker.end_model();
}

}  // namespace

bool read_json_models(std::string_view output, ModelChecker& checker) {
  if (!output.starts_with('{')) return false;
  const auto answer = nlohmann::json::parse(output, nullptr, false);
  if (!answer.is_object()) {
    const bool is_ours =
        output.starts_with(R"({"status": ")") || output.starts_with(R"({"model": {)");
    if (is_ours) checker.reject("the output is malformed or cut JSON");
    return is_ours;
  }
  // A plain dictionary may have symbols of these names.
  const auto has = [&](const char* key) {
    return answer.contains(key) && !answer[key].is_boolean();
  };
  if (has("model")) read_json_model(answer["model"], checker);
  if (has("model") && has("objective")) {
    std::vector<std::string> costs;
    for (const nlohmann::json& cost : answer["objective"]) {
      costs.push_back(cost.is_string() ? cost.get<std::string>() : cost.dump());
    }
    checker.claim(std::move(costs));
  }
  if (has("models")) {
    for (const nlohmann::json& model : answer["models"]) read_json_model(model, checker);
  }
  return has("model") || has("models") || has("status") || has("stats");
}

}  // namespace satkit
