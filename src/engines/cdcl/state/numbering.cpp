#include "engines/cdcl/state/numbering.hpp"

#include <string>

#include "satkit/error.hpp"

namespace satkit::cdcl {

void InnerNumbering::declare(std::size_t count) {
  if (count <= declared_count_) return;
  if (count > max_variables) {
    throw Error("a solver takes at most " + std::to_string(max_variables) + " variables");
  }
  if (proof_variable_count_ > 0) {
    throw Error("the proof has taken the variables after " + std::to_string(declared_count_) +
                " for its own; declare all variables before solving");
  }
  declared_count_ = count;
}

void InnerNumbering::add(Variable outer) {
  declare(std::size_t{outer.index()} + 1);
  enter(outer);
}

void InnerNumbering::enter(Variable outer) {
  const std::size_t page = outer.index() / page_size;
  const std::size_t place = outer.index() % page_size;
  if (page >= pages_.size()) pages_.resize(page + 1);
  if (place >= pages_[page].size()) pages_[page].resize(place + 1, absent);
  pages_[page][place] = Variable(static_cast<std::uint32_t>(outer_.size()));
  outer_.push_back(outer);
}

void InnerNumbering::add_own(bool is_in_proof) {
  if (shares_own_) {
    return enter(Variable(static_cast<std::uint32_t>(declared_count_ + proof_variable_count_++)));
  }
  outer_.push_back(
      is_in_proof ? Variable(static_cast<std::uint32_t>(declared_count_ + proof_variable_count_++))
                  : absent);
}

}  // namespace satkit::cdcl
