#include "common/supervisor.hpp"
#include "entails/command.hpp"

int main(int argc, char** argv) {
  using namespace satkit::app;
  return guard("entails", [&] {
    const EntailsCommand command(argc, argv);
    if (command.interactive) return run_shell(command);
    if (command.probability) return answer_probabilities(command);
    if (command.fix) {
      return supervise(
          command.timeout,
          [&](const satkit::Limits& limits) { return answer_with_fix(command, limits); },
          [&] { return command.report.give_up(); });
    }
    Verdicts verdicts(command.report, command.queries.asked);
    return supervise(
        command.timeout,
        [&](const satkit::Limits& limits) { return answer(command, verdicts, limits); },
        [&] { return verdicts.finish(); });
  });
}
