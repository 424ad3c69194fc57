#include "support/problems/shapes.hpp"

#include <bit>
#include <utility>

#include "satkit/generate.hpp"
#include "support/reference.hpp"

namespace satkit::test {
namespace {

using Literals = std::vector<Literal>;

class Circuit {
 public:
  Literal input() { return Literal(Variable(static_cast<std::uint32_t>(shape.variable_count++))); }

  Literals inputs(std::size_t count) {
    Literals literals(count);
    for (Literal& literal : literals) literal = input();
    return literals;
  }

  Literal all_of(const Literals& operands) {
    const Literal output = input();
    Clause some_false{output};
    for (const Literal operand : operands) {
      shape.clauses.push_back({~output, operand});
      some_false.add(~operand);
    }
    shape.clauses.push_back(some_false);
    return output;
  }

  Literal parity(const Literals& operands) {
    const Literal output = input();
    for (unsigned signs = 0; signs < 1U << operands.size(); ++signs) {
      Clause clause{std::popcount(signs) % 2 == 1 ? output : ~output};
      for (std::size_t place = 0; place < operands.size(); ++place) {
        clause.add((signs >> place & 1) != 0 ? ~operands[place] : operands[place]);
      }
      shape.clauses.push_back(clause);
    }
    return output;
  }

  Literal choice(Literal condition, Literal then, Literal otherwise) {
    const Literal output = input();
    for (const auto& [guard, value] : {std::pair(~condition, then), {condition, otherwise}}) {
      shape.clauses.push_back({guard, ~value, output});
      shape.clauses.push_back({guard, value, ~output});
    }
    return output;
  }

  // Kinds 0, 1 and 2 are AND, XOR and if-then-else.
  Literal gate(std::uint32_t kind, const Literals& operands) {
    if (kind == 2) return choice(operands[0], operands[1], operands[2]);
    return kind == 0 ? all_of(operands) : parity(operands);
  }

  Literal rebuilt_gate(std::uint32_t kind, const Literals& operands) {
    if (kind == 2) {
      return ~all_of({~all_of({operands[0], operands[1]}), ~all_of({~operands[0], operands[2]})});
    }
    Literal result = operands.back();
    for (std::size_t place = 0; place + 1 < operands.size(); ++place) {
      result = gate(kind, {result, operands[place]});
    }
    return result;
  }

  Shape shape;
};

Shape shape_of(const KB& kb) {
  Shape shape{kb.variable_count()};
  for (const ClauseView clause : kb) shape.clauses.emplace_back(clause);
  return shape;
}

Shape xor_chains(Random& random) {
  Circuit circuit;
  Literals inputs = circuit.inputs(4 + random.below(9));
  for (int chain = 0; chain < 2; ++chain) {
    random.shuffle(inputs);
    Literal sum = inputs[0];
    for (std::size_t next = 1; next < inputs.size();) {
      Literals operands{sum, inputs[next++]};
      if (next < inputs.size() && random.chance(0.3)) operands.push_back(inputs[next++]);
      sum = circuit.parity(operands);
    }
    circuit.shape.clauses.push_back({random.coin() ? sum : ~sum});
  }
  return circuit.shape;
}

Shape colouring(Random& random) {
  Circuit circuit;
  const std::size_t colours = 3 + random.below(2);
  std::vector<Literals> nodes(8 + random.below(14));
  const double density =
      (2.2 * static_cast<double>(colours) - 2) / static_cast<double>(nodes.size());
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    nodes[node] = circuit.inputs(colours);
    circuit.shape.clauses.emplace_back(nodes[node]);
    for (std::size_t other = 0; other < node; ++other) {
      if (!random.chance(density)) continue;
      for (std::size_t colour = 0; colour < colours; ++colour) {
        circuit.shape.clauses.push_back({~nodes[node][colour], ~nodes[other][colour]});
      }
    }
  }
  return circuit.shape;
}

}  // namespace

Shape miter(Random& random, std::size_t inputs, std::size_t gates, double rebuilt, double faulty) {
  Circuit circuit;
  Literals left = circuit.inputs(inputs);
  Literals right = left;
  for (std::size_t gate = 0; gate < gates; ++gate) {
    const std::uint32_t kind = random.below(3);
    const std::size_t arity = kind == 2 ? 3 : 2 + random.below(1 + random.below(kind == 0 ? 6 : 3));
    // Operands repeat only where the window is small.
    const std::size_t window = std::min(left.size(), 3 * inputs);
    const std::size_t first = random.below(window);
    const std::size_t stride = 1 + random.below(4);
    Literals left_operands;
    Literals right_operands;
    for (std::size_t operand = 0; operand < arity; ++operand) {
      const std::size_t wire = left.size() - 1 - (first + operand * stride) % window;
      const bool is_negated = random.coin();
      left_operands.push_back(is_negated ? ~left[wire] : left[wire]);
      right_operands.push_back(is_negated ? ~right[wire] : right[wire]);
    }
    if (random.chance(faulty)) right_operands[0] = ~right_operands[0];
    left.push_back(circuit.gate(kind, left_operands));
    right.push_back(random.chance(rebuilt) ? circuit.rebuilt_gate(kind, right_operands)
                                           : circuit.gate(kind, right_operands));
  }
  Clause some_differ;
  for (std::size_t wire = left.size() - inputs; wire < left.size(); ++wire) {
    some_differ.add(circuit.parity({left[wire], right[wire]}));
  }
  circuit.shape.clauses.push_back(some_differ);
  return circuit.shape;
}

Shape random_shape(Random& random) {
  const std::size_t size = 15 + random.below(45);
  switch (random.below(8)) {
    case 0:
      return shape_of(random_kb(random, 12));
    case 1:
      return shape_of(random_kb(random, {size, size * 42 / 10, 3, 3}));
    case 2:
      return shape_of(random_kb(random, {size, size * 4, 2, 5}));
    case 3:
      return xor_chains(random);
    case 4: {
      const std::uint32_t holes = 3 + random.below(3);
      return shape_of(to_kb(pigeonhole(holes + random.below(2), holes)));
    }
    case 5:
      return colouring(random);
    default: {
      const std::size_t inputs = 3 + random.below(6);
      const double rebuilt = random.fraction();
      return miter(random, inputs, size / 2, rebuilt, random.coin() ? 0.05 : 0);
    }
  }
}

}  // namespace satkit::test
