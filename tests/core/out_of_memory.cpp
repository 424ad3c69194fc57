// Each allocation of each change to a KB, its symbols or a formula fails in turn. The object must
// then be as it was, and the same change must still give what it would have given.

#include <cstdio>
#include <cstdlib>
#include <new>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "satkit/kb.hpp"

namespace out_of_memory {
namespace {

using namespace satkit;

constexpr long unlimited = -1;
long allocations_left = unlimited;

std::string contents(const Formula& formula) {
  return fmt::format("{} nodes: {}", formula.size(), to_string(formula, Symbols::numbered(9)));
}

std::string contents(const KB& kb) {
  const Symbols& symbols = kb.symbols();
  std::string text = fmt::format("{}, {} clauses, {} literals, aliases {}", to_string(kb),
                                 kb.clause_count(), kb.literal_count(), symbols.has_aliases());
  for (std::size_t index = 0; index <= kb.sentence_count(); ++index) {
    text += fmt::format(", from '{}' '{}'", kb.origin(index).file, kb.origin(index).label);
  }
  for (const Variable variable : symbols.in_order()) {
    const std::string name = symbols.name(variable);
    text += fmt::format(", {} '{}' at {}", name, symbols.alias(variable), symbols.at(name).index());
  }
  return text;
}

template <typename Object, typename Change>
bool survives(const char* name, const Object& start, Change change) {
  Object changed = start;
  change(changed);
  for (long allowed = 0;; ++allowed) {
    Object object = start;
    try {
      allocations_left = allowed;
      change(object);
      allocations_left = unlimited;
      if (allowed == 0) fmt::print("{} allocates nothing, and so is not tested\n", name);
      return allowed > 0;
    } catch (const std::bad_alloc&) {
      allocations_left = unlimited;
    }
    const std::string left = contents(object);
    change(object);
    if (left == contents(start) && contents(object) == contents(changed)) continue;
    fmt::print("{} fails at allocation {}, and leaves: {}\n", name, allowed + 1, left);
    return false;
  }
}

bool all_survive() {
  const std::string name = "too long for a string's own room";
  const Clause clause = Clause::from_dimacs({-1, 2, -9});
  const std::vector clauses{clause, Clause::from_dimacs({40})};
  const Formula formula(clause);
  const Formula atom(clause[1]);
  KB numbered(Symbols::numbered(2));
  numbered.add_clause(Clause::from_dimacs({1}), 1);
  KB named = numbered;
  named.symbols().intern("4");

  bool all = true;
  for (const KB& start : {numbered, named}) {
    all &= survives("add_clause", start, [&](KB& kb) { kb.add_clause(clause, 7); });
    all &= survives("add_sentence", start, [&](KB& kb) { kb.add_sentence(formula, clauses, 7); });
    all &= survives("set_origin", start, [&](KB& kb) { kb.set_origin({name, name}); });
    all &= survives("intern", start, [&](KB& kb) { kb.symbols().intern(name); });
    all &= survives("add_alias", start, [&](KB& kb) { kb.symbols().add_alias(Variable(1), name); });
  }
  all &= survives("add_literal", atom, [&](Formula& to) { to.add_literal(clause[0]); });
  all &= survives("add_clause", atom, [&](Formula& to) { to.add_clause(clause); });
  all &= survives("add_formula", atom, [&](Formula& to) { to.add_formula(formula); });
  return all;
}

}  // namespace
}  // namespace out_of_memory

void* operator new(std::size_t size) {
  using namespace out_of_memory;
  void* const block = allocations_left == 0 ? nullptr : std::malloc(size);
  if (block == nullptr) throw std::bad_alloc();
  if (allocations_left != unlimited) --allocations_left;
  return block;
}
void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }

int main() try {
  return out_of_memory::all_survive() ? 0 : 1;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
