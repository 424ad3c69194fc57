#include "engines/cdcl/search/queue.hpp"

#include <algorithm>

namespace satkit::cdcl {

void VmtfQueue::link_at_front(Variable variable) {
  links_[variable] = {.behind = front_, .stamp = ++last_stamp_};
  if (front_ != nobody) links_[front_].ahead = variable;
  front_ = variable;
}

void VmtfQueue::push_front(Variable variable) {
  make_room_for_stamps(1);
  link_at_front(variable);
  set_cursor(variable);
}

void VmtfQueue::move_to_front(Variable variable) {
  if (variable == front_) return;
  const Link link = links_[variable];
  if (variable == cursor_) set_cursor(link.ahead);
  links_[link.ahead].behind = link.behind;
  if (link.behind != nobody) links_[link.behind].ahead = link.ahead;
  link_at_front(variable);
}

void VmtfQueue::bump(std::span<const Literal> literals) {
  make_room_for_stamps(literals.size());
  for (const Literal literal : literals) {
    sort_.add(stamp(literal.variable()), literal.variable().index());
  }
  sort_.drain([&](std::uint32_t index) { move_to_front(Variable(index)); });
}

void VmtfQueue::make_room_for_stamps(std::size_t count) {
  if (count >= UINT32_MAX - last_stamp_) set_order(order());
}

std::vector<Variable> VmtfQueue::order() const {
  std::vector<Variable> variables;
  for (Variable next = front_; next != nobody; next = links_[next].behind) {
    variables.push_back(next);
  }
  std::ranges::reverse(variables);
  return variables;
}

void VmtfQueue::set_order(std::span<const Variable> order) {
  std::ranges::fill(links_, Link{});
  front_ = nobody;
  last_stamp_ = 0;
  for (const Variable variable : order) link_at_front(variable);
  cursor_ = front_;
  cursor_stamp_ = last_stamp_;
}

}  // namespace satkit::cdcl
