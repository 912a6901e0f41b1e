#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "escape/big_complex.h"

namespace mandelreel {

/// z → z² + c in fixed point, which beats MPFR at middling sizes, since its products run on vectors and
/// nothing is shifted.
///
/// A part is Σ dᵢ·2^(−B·i), with whole digits of about ±2^(B−1) held in doubles. B is small enough that the
/// sums in (x + y)(x − y) and 2xy stay under 2⁵³, so they are exact, and the same on every processor. Digits
/// of a product from the m-th on are dropped, which errs by under 2^(53 − B·m). That error is absolute, which
/// is all that a Walker asks for.
class DigitOrbit {
 public:
  /// Whether it is the faster way for up to this many bits, on this processor.
  static bool pays(int64_t mostBits);
  /// |z| and |c| must stay under this.
  static constexpr double kLargest = 1000;

  DigitOrbit(const BigComplex& start, const BigComplex& c, int64_t mostBits);

  /// To within 2^−bits. `partner` may be null.
  void step(int64_t bits, Partner* partner);
  WideComplex rounded() const { return {partOf(z_[0]), partOf(z_[1])}; }

  std::string save() const;
  void restore(std::string_view bytes);

  /// Digits, with zeros before and after them for the vectors to run into.
  struct Row {
    static constexpr size_t kPadding = 32;

    explicit Row(size_t digits = 0) : values(digits + 3 * kPadding) {}
    double* data() { return values.data() + kPadding; }
    const double* data() const { return values.data() + kPadding; }

    std::vector<double> values;
  };
  using Rows = std::array<Row, 2>;

  /// The stages of a step, for one instruction set.
  struct Kernels {
    /// `mixed` = x + y and x − y.
    void (*mix)(const Rows& z, Rows& mixed, size_t digits);
    /// Digits `first` to `end` of z² + c, not yet carried. `first` is a multiple of the padding.
    void (*multiply)(const Rows& z, const Rows& mixed, const Rows& c, Rows& sums, size_t first, size_t end);
    /// Brings each digit nearer to its range. Twice is enough.
    void (*carry)(Row& from, Row& to, size_t digits, double base);
    size_t lanes;
  };
  /// Those of the instruction set in force.
  static Kernels chooseKernels();
  /// The best there are, whichever set is in force: they all give the same digits.
  Kernels kernels;

 private:
  Row rowOf(const BigFloat& part) const;
  Wide partOf(const Row& row) const;

  int digitBits_;
  size_t capacity_, used_;
  Rows z_, c_, mixed_, sums_;
};

}  // namespace mandelreel
