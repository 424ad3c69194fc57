#include "engines/cdcl/snapshot.hpp"

#include <array>
#include <utility>

namespace satkit::cdcl {

Snapshot::Snapshot(const Database& database, Reconstruction reconstruction)
    : reconstruction_(std::move(reconstruction)) {
  const InnerNumbering& numbering = database.numbering;
  for (const Variable variable : database.variables.all()) {
    outer_.push_back(numbering.outer(Literal(variable)).variable());
  }
  clauses_.reserve(database.word_count() / 2, database.word_count());
  std::vector<Literal> named;
  const auto name = [&](ClauseView clause) -> ClauseView {
    named.clear();
    for (const Literal literal : clause) named.push_back(numbering.outer(literal));
    return named;
  };
  for (const Literal fixed : database.trail.literals()) clauses_.add_clause(name({&fixed, 1}));
  for (const Literal literal : database.variables.literals()) {
    for (const Literal partner : database.binaries[literal]) {
      if (literal < partner) clauses_.add_clause(name(std::array{literal, partner}));
    }
  }
  for (const ClauseRef ref : database.arena) {
    const StoredClause& clause = database.arena[ref];
    if (!clause.learnt) {
      clauses_.add_clause(name(clause));
    } else if (clause.recency >= StoredClause::just_used - 2) {
      learnt_.add(name(clause));
      lbds_.push_back(clause.lbd);
    }
  }
}

Assignment Snapshot::model_from(const Solver& solver, std::size_t variable_count) const {
  PerLiteral<Truth> values(2 * outer_.size());
  for (std::uint32_t index = 0; index < outer_.size(); ++index) {
    const Literal inner{Variable(index)};
    values[inner] = to_truth(solver.is_true(Literal(outer_[inner.variable()])));
    values[~inner] = ~values[inner];
  }
  reconstruction_.extend(values);
  Assignment model(variable_count, Truth::is_false);
  for (std::uint32_t index = 0; index < outer_.size(); ++index) {
    const Variable inner(index);
    if (outer_[inner].index() < variable_count) model.set(outer_[inner], values[Literal(inner)]);
  }
  return model;
}

}  // namespace satkit::cdcl
