#include "reason/count/number.hpp"

#include <algorithm>
#include <bit>
#include <compare>
#include <cstdlib>
#include <new>
#include <utility>

#include <fmt/format.h>

namespace satkit::counting {
namespace {

using Limbs = std::vector<mp_limb_t>;

mp_size_t length(const Limbs& limbs) { return static_cast<mp_size_t>(limbs.size()); }

void trim(Number& number) {
  while (!number.limbs.empty() && number.limbs.back() == 0) number.limbs.pop_back();
  if (number.is_zero()) number.set_zero();
}

std::size_t full_size(const Number& number) { return number.dropped + number.limbs.size(); }

// GMP takes scratch space for long operands from the heap, and aborts if it gets none. This asks
// for as much first, and throws `std::bad_alloc`.
void check_room_for_gmp(std::size_t limbs) {
  constexpr std::size_t most_on_stack = 256;
  constexpr std::size_t copies = 12;
  if (limbs <= most_on_stack) return;
  void* volatile room = ::operator new(copies * limbs * sizeof(mp_limb_t));
  ::operator delete(room);
}

std::int64_t bit_count(const Number& number) {
  return static_cast<std::int64_t>((number.dropped + number.limbs.size() - 1) * GMP_NUMB_BITS +
                                   std::bit_width(number.limbs.back()));
}

// Of the limbs alone, of which the dividend has at least as many.
std::pair<Number, Number> divide(const Number& dividend, const Number& divisor) {
  std::pair<Number, Number> result;
  auto& [quotient, remainder] = result;
  quotient.limbs.resize(dividend.limbs.size() - divisor.limbs.size() + 1);
  remainder.limbs.resize(divisor.limbs.size());
  check_room_for_gmp(dividend.limbs.size());
  mpn_tdiv_qr(quotient.limbs.data(), remainder.limbs.data(), 0, dividend.limbs.data(),
              length(dividend.limbs), divisor.limbs.data(), length(divisor.limbs));
  trim(quotient);
  trim(remainder);
  return result;
}

Number greatest_common_divisor(const Number& one, const Number& other) {
  Number common{std::vector<mp_limb_t>(std::min(one.limbs.size(), other.limbs.size()))};
  check_room_for_gmp(one.limbs.size() + other.limbs.size());
  mpz_t result;
  mpz_t one_view;
  mpz_t other_view;
  mpz_init(result);
  mpz_gcd(result, mpz_roinit_n(one_view, one.limbs.data(), length(one.limbs)),
          mpz_roinit_n(other_view, other.limbs.data(), length(other.limbs)));
  std::copy_n(mpz_limbs_read(result), mpz_size(result), common.limbs.begin());
  mpz_clear(result);
  trim(common);
  return common;
}

// Returns whether that changed their value.
bool round_digits(std::string& digits, std::size_t most, std::int64_t& leading_exponent) {
  const bool changes = digits.find_first_not_of('0', most) != digits.npos;
  const bool goes_up = digits[most] >= '5';
  digits.resize(most);
  digits.resize(digits.find_last_not_of(goes_up ? '9' : '0') + 1);
  if (digits.empty()) {
    digits = "1";
    ++leading_exponent;
  } else if (goes_up) {
    ++digits.back();
  }
  return changes;
}

std::string with_point(std::string digits, std::int64_t leading_exponent, int most_digits) {
  constexpr std::int64_t most_leading_zeros = 5;
  const bool is_plain = leading_exponent >= -most_leading_zeros && leading_exponent < most_digits;
  if (is_plain && leading_exponent < 0)
    digits.insert(0, static_cast<std::size_t>(-leading_exponent), '0');
  const auto whole =
      static_cast<std::size_t>(is_plain && leading_exponent > 0 ? leading_exponent + 1 : 1);
  if (digits.size() > whole) {
    digits.insert(whole, 1, '.');
  } else {
    digits.resize(whole, '0');
  }
  return is_plain ? digits : fmt::format("{}e{:+}", digits, leading_exponent);
}

}  // namespace

Number Number::from_digits(std::string_view digits) {
  if (digits.empty()) return {};
  std::vector<unsigned char> values;
  for (const char digit : digits) values.push_back(static_cast<unsigned char>(digit - '0'));
  Number number{Limbs(4 * digits.size() / GMP_NUMB_BITS + 2)};
  check_room_for_gmp(number.limbs.size());
  number.limbs.resize(
      static_cast<std::size_t>(mpn_set_str(number.limbs.data(), values.data(), values.size(), 10)));
  trim(number);
  return number;
}

void Arithmetic::round(Number& number) {
  if (full_size(number) > highest_)
    number.limbs.resize(highest_ - std::min(highest_, number.dropped));
  trim(number);
  if (number.limbs.size() <= most_limbs_) return;
  const auto kept = number.limbs.end() - static_cast<std::ptrdiff_t>(most_limbs_);
  has_rounded_ = has_rounded_ ||
                 std::any_of(number.limbs.begin(), kept, [](mp_limb_t limb) { return limb != 0; });
  number.dropped += number.limbs.size() - most_limbs_;
  number.limbs.erase(number.limbs.begin(), kept);
}

void Arithmetic::add(Number& sum, const Number& term) {
  if (term.is_zero()) return;
  const bool sum_vanishes = full_size(sum) + most_limbs_ < full_size(term);
  const bool term_vanishes = full_size(term) + most_limbs_ < full_size(sum);
  if (sum.is_zero() || sum_vanishes || term_vanishes) {
    has_rounded_ = has_rounded_ || !sum.is_zero();
    if (!term_vanishes) sum = term;
    return;
  }
  const std::size_t dropped = std::min(sum.dropped, term.dropped);
  const std::size_t size = std::max(full_size(sum), full_size(term)) - dropped + 1;
  sum.limbs.insert(sum.limbs.begin(), sum.dropped - dropped, 0);
  sum.limbs.resize(size);
  sum.dropped = dropped;
  scratch_.assign(size, 0);
  std::ranges::copy(term.limbs, &scratch_[term.dropped - dropped]);

  mp_limb_t* const result = sum.limbs.data();
  if (sum.is_negative == term.is_negative) {
    mpn_add_n(result, result, scratch_.data(), length(scratch_));
  } else if (mpn_sub_n(result, result, scratch_.data(), length(scratch_)) != 0) {
    mpn_neg(result, result, length(scratch_));
    sum.is_negative = term.is_negative;
  }
  round(sum);
}

void Arithmetic::multiply(Number& product, const Number& factor) {
  if (product.is_zero() || factor.is_zero()) return product.set_zero();
  const bool is_longer = product.limbs.size() >= factor.limbs.size();
  const Limbs& longer = is_longer ? product.limbs : factor.limbs;
  const Limbs& shorter = is_longer ? factor.limbs : product.limbs;
  scratch_.resize(longer.size() + shorter.size());
  if (shorter.size() > 1) check_room_for_gmp(scratch_.size());
  mpn_mul(scratch_.data(), longer.data(), length(longer), shorter.data(), length(shorter));
  product.limbs.assign(scratch_.begin(), scratch_.end());
  product.dropped += factor.dropped;
  product.is_negative = product.is_negative != factor.is_negative;
  round(product);
}

void Arithmetic::double_times(Number& number, std::size_t times) {
  if (number.is_zero()) return;
  Limbs& limbs = number.limbs;
  if (const auto bits = static_cast<unsigned>(times % GMP_NUMB_BITS); bits != 0) {
    limbs.push_back(mpn_lshift(limbs.data(), limbs.data(), length(limbs), bits));
  }
  limbs.insert(limbs.begin(), times / GMP_NUMB_BITS, 0);
  round(number);
}

Number Arithmetic::power_of_ten(std::uint64_t exponent) {
  const Number ten{{10}};
  Number power{{1}};
  for (std::uint64_t bit = std::bit_floor(exponent); bit != 0; bit /= 2) {
    multiply(power, power);
    if ((exponent & bit) != 0) multiply(power, ten);
  }
  return power;
}

void Product::multiply(const Number& factor, Arithmetic& arithmetic) {
  constexpr std::size_t long_size = 32;
  arithmetic.multiply(last_, factor);
  if (last_.limbs.size() < long_size) return;
  for (; !long_factors_.empty() && long_factors_.back().limbs.size() <= 2 * last_.limbs.size();
       long_factors_.pop_back()) {
    arithmetic.multiply(last_, long_factors_.back());
  }
  long_factors_.push_back(std::exchange(last_, {{1}}));
}

const Number& Product::value(Arithmetic& arithmetic) {
  for (; !long_factors_.empty(); long_factors_.pop_back()) {
    arithmetic.multiply(last_, long_factors_.back());
  }
  if (doublings_ != 0) arithmetic.double_times(last_, std::exchange(doublings_, 0));
  return last_;
}

void Product::reset() {
  long_factors_.clear();
  last_.set_one();
  doublings_ = 0;
}

Number exact_quotient(const Number& dividend, const Number& divisor) {
  return dividend.is_zero() ? Number() : divide(dividend, divisor).first;
}

// Draws a number below `whole` from its highest limb on, only as far as is needed to compare it.
bool happens(const Number& part, const Number& whole, Random& random) {
  const auto limb_of = [](const Number& number, std::size_t place) -> mp_limb_t {
    const bool is_kept = place >= number.dropped && place < full_size(number);
    return is_kept ? number.limbs[place - number.dropped] : 0;
  };
  while (true) {
    std::strong_ordering to_part = std::strong_ordering::equal;
    std::strong_ordering to_whole = std::strong_ordering::equal;
    mp_limb_t mask = GMP_NUMB_MAX >> std::countl_zero(whole.limbs.back());
    for (std::size_t place = full_size(whole);
         place-- > 0 && (std::is_eq(to_part) || std::is_eq(to_whole)); mask = GMP_NUMB_MAX) {
      const auto drawn = static_cast<mp_limb_t>(random.next()) & mask;
      if (std::is_eq(to_part)) to_part = drawn <=> limb_of(part, place);
      if (std::is_eq(to_whole)) to_whole = drawn <=> limb_of(whole, place);
    }
    if (std::is_lt(to_whole)) return std::is_lt(to_part);
  }
}

std::string to_digits(const Number& number) {
  if (number.is_zero()) return "0";
  mpz_t view;
  const mpz_srcptr integer = mpz_roinit_n(view, number.limbs.data(), length(number.limbs));
  std::string digits(mpz_sizeinbase(integer, 10) + 2, '\0');
  check_room_for_gmp(number.limbs.size());
  mpz_get_str(digits.data(), 10, integer);
  digits.resize(digits.find('\0'));
  return digits;
}

std::string to_fraction(const Number& numerator, const Number& denominator) {
  if (numerator.is_zero()) return "0";
  const Number common = greatest_common_divisor(numerator, denominator);
  const std::string above = (numerator.is_negative != denominator.is_negative ? "-" : "") +
                            to_digits(divide(numerator, common).first);
  const std::string below = to_digits(divide(denominator, common).first);
  return below == "1" ? above : above + '/' + below;
}

Decimal to_decimal(Number numerator, Number denominator, std::int64_t exponent, int digits) {
  if (numerator.is_zero()) return {"0"};
  // Scaled so that the quotient has a few digits more than are wanted.
  constexpr double digits_a_bit = 0.30102999566398120;
  const auto bits = static_cast<double>(bit_count(numerator) - bit_count(denominator));
  const std::int64_t scale = digits + 3 - static_cast<std::int64_t>(bits * digits_a_bit);
  Arithmetic arithmetic(Arithmetic::Precision::bounded);
  arithmetic.multiply(scale > 0 ? numerator : denominator,
                      arithmetic.power_of_ten(static_cast<std::uint64_t>(std::abs(scale))));
  arithmetic.multiply(scale > 0 ? denominator : numerator, {{1}});
  const std::size_t common = std::min(numerator.dropped, denominator.dropped);
  for (Number* number : {&numerator, &denominator}) {
    number->limbs.insert(number->limbs.begin(), number->dropped - common, 0);
  }
  const auto [quotient, remainder] = divide(numerator, denominator);
  std::string text = to_digits(quotient);
  exponent += static_cast<std::int64_t>(text.size()) - 1 - scale;
  const bool is_cut = round_digits(text, static_cast<std::size_t>(digits), exponent);
  return {(numerator.is_negative != denominator.is_negative ? "-" : "") +
              with_point(std::move(text), exponent, digits),
          is_cut || !remainder.is_zero() || arithmetic.has_rounded()};
}

}  // namespace satkit::counting
