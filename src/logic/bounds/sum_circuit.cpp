#include "logic/bounds/sum_circuit.hpp"

#include <fmt/format.h>

#include "satkit/normal_forms.hpp"

namespace satkit {

SumCircuit::Signal SumCircuit::add(Gate gate) {
  if (gate.kind == Kind::step) {
    if (gate.nearly == never || gate.one_more == always) return gate.nearly;
    if (gate.already == always || gate.already == gate.nearly) return gate.already;
    if (gate.one_more == never) return gate.already;
    if (gate.already == never && gate.nearly == always) return gate.one_more;
  }
  if (gates_.size() == most_gates) {
    throw TooLarge(fmt::format("counting these items is past the limit of {} helpers", most_gates));
  }
  gates_.push_back(gate);
  return static_cast<Signal>(first_gate_ + gates_.size() - 1);
}

void SumCircuit::set_outputs(Signal has_enough, Signal has_too_many) {
  std::vector<std::uint8_t> is_used(first_gate_ + gates_.size());
  is_used[has_enough] = is_used[has_too_many] = 1;
  for (std::size_t index = gates_.size(); index-- > 0;) {
    if (is_used[first_gate_ + index] == 0) continue;
    const Gate& gate = gates_[index];
    is_used[gate.already] = is_used[gate.nearly] = is_used[gate.one_more] = 1;
  }
  std::vector<Signal> images(gates_.size());
  const auto image_of = [&](Signal signal) {
    return signal < first_gate_ ? signal : images[signal - first_gate_];
  };
  Signal kept = 0;
  for (std::size_t index = 0; index < gates_.size(); ++index) {
    if (is_used[first_gate_ + index] == 0) continue;
    const Gate gate = gates_[index];
    gates_[kept] = {image_of(gate.already), image_of(gate.nearly), image_of(gate.one_more),
                    gate.kind};
    images[index] = first_gate_ + kept++;
  }
  gates_.resize(kept);
  has_enough_ = image_of(has_enough);
  has_too_many_ = image_of(has_too_many);
}

}  // namespace satkit
