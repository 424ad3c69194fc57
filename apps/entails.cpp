#include "common/supervisor.hpp"
#include "entails/command.hpp"

int main(int argc, char** argv) {
  using namespace satkit::app;
  return guard("entails", [&] {
    const EntailsCommand command(argc, argv);
    if (command.interactive) return run_shell(command);
    Verdicts verdicts(command.report, command.queries.asked);
    return supervise(
        command.timeout,
        [&](const satkit::Limits& limits) {
          return command.probability ? answer_probabilities(command, verdicts, limits)
                                     : answer(command, verdicts, limits);
        },
        [&] { return verdicts.finish(); });
  });
}
