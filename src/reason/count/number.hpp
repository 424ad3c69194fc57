#pragma once

#include <gmp.h>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/numbers/random.hpp"
#include "satkit/literal.hpp"

namespace satkit::counting {

/// A whole number of any size. It uses GMP's limb functions on memory of its own, because GMP's
/// integers abort where we must throw `std::bad_alloc`.
struct Number {
  std::vector<mp_limb_t> limbs;  ///< Least first, and the last is not 0.
  std::size_t dropped = 0;       ///< Limbs below these, which rounding has made 0.
  bool is_negative = false;

  static Number from_digits(std::string_view digits);

  bool is_zero() const { return limbs.empty(); }
  void set_zero() {
    limbs.clear();
    dropped = 0;
    is_negative = false;
  }
  void set_one() {
    set_zero();
    limbs.push_back(1);
  }
  friend bool operator==(const Number&, const Number&) = default;
};

/// Of a variable's two literals.
struct Weights {
  Number of_true;
  Number of_false;
  Number sum;

  const Number& of(Literal literal) const { return literal.is_positive() ? of_true : of_false; }
};

/// Adds and multiplies, exactly or to a fixed length. Nothing overflows or underflows either way.
class Arithmetic {
 public:
  enum class Precision {
    exact,
    /// Each step is off by less than one part in 2^192. Without negative numbers nothing cancels,
    /// so a count over a billion variables is still right to 45 digits.
    bounded,
  };

  explicit Arithmetic(Precision precision)
      : most_limbs_(precision == Precision::exact ? SIZE_MAX / 2 : 192 / GMP_NUMB_BITS + 1) {}

  /// From now on, of numbers that are not negative, only so many of the lowest limbs are kept.
  void keep_lowest(std::size_t limbs) { highest_ = limbs; }

  void add(Number& sum, const Number& term);
  void multiply(Number& product, const Number& factor);
  void double_times(Number& number, std::size_t times);
  Number power_of_ten(std::uint64_t exponent);

  bool has_rounded() const { return has_rounded_; }

 private:
  void round(Number& number);

  std::size_t most_limbs_;
  std::size_t highest_ = SIZE_MAX;
  bool has_rounded_ = false;
  std::vector<mp_limb_t> scratch_;
};

/// Multiplies factors of like size first, so that a million small ones do not take quadratic time.
class Product {
 public:
  Product() { last_.set_one(); }

  void multiply(const Number& factor, Arithmetic& arithmetic);
  void double_times(std::size_t times) { doublings_ += times; }
  /// Valid until the next change.
  const Number& value(Arithmetic& arithmetic);
  void reset();

 private:
  std::vector<Number> long_factors_;  // Of falling size.
  Number last_;
  std::size_t doublings_ = 0;
};

/// Of whole numbers that were never rounded, where nothing remains.
Number exact_quotient(const Number& dividend, const Number& divisor);

/// True with a chance of exactly `part` / `whole`. Neither is negative, and `whole` is not 0.
bool happens(const Number& part, const Number& whole, Random& random);

/// All digits of a number that was never rounded.
std::string to_digits(const Number& number);

/// `3/8` in lowest terms, or `0` or `1`. Neither was rounded, and the denominator is not 0.
std::string to_fraction(const Number& numerator, const Number& denominator);

struct Decimal {
  std::string text;  ///< Like `0.375` or `-1.5e-334`.
  bool is_rounded = false;
};

/// `numerator` / `denominator` * 10^`exponent`, to at most so many digits, which are up to 40.
Decimal to_decimal(Number numerator, Number denominator, std::int64_t exponent, int digits);

}  // namespace satkit::counting
