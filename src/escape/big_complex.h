#pragma once

#include <memory>
#include <span>

#include "core/multiprecision.h"
#include "escape/partner.h"
#include "formula/formula.h"

namespace mandelreel {

struct BigComplex {
  BigFloat re, im;

  explicit BigComplex(int64_t bits) : re(bits), im(bits) {}
  BigComplex(const DecimalComplex& z, int64_t bits) : re(z.re, bits), im(z.im, bits) {}

  int64_t bits() const { return re.bits(); }
  BigFloat& part(size_t index) { return index == 0 ? re : im; }
  WideComplex toWide() const { return {re.toWide(), im.toWide()}; }
  /// With digits enough to read back as the same bits.
  DecimalComplex toDecimal() const { return {re.toDecimal(bits() / 3 + 3), im.toDecimal(bits() / 3 + 3)}; }

  // Each rounds to this number's own precision.
  void set(const BigComplex& other);
  void add(const BigComplex& other);
  void add(const WideComplex& offset);

  void roundTo(int64_t newBits);
};

/// Takes steps of a formula in multiprecision, at the precision of the z that it is given.
class BigStepper {
 public:
  explicit BigStepper(const Formula& formula) : steps_(formula.allSteps()) {}

  const FormulaStep& stepAt(int64_t n) const { return steps_[static_cast<size_t>(n) % steps_.size()]; }

  /// From z_n to z_(n + 1).
  void step(int64_t n, BigComplex& z, const BigComplex& c);
  /// Takes each of the `tangents`, at most two and of z's precision, through the derivative of step n at z.
  /// That needs whole powers, and spoils z.
  void carry(int64_t n, BigComplex& z, std::span<BigComplex> tangents);
  /// Whether long products are shared with a second thread from now on. That changes no bit.
  void keepPartner(bool wanted) {
    if (wanted != (scratch_.partner != nullptr))
      scratch_.partner = wanted ? std::make_shared<Partner>() : nullptr;
  }

  Partner* partner() const { return scratch_.partner.get(); }

  /// Of the last step.
  const std::vector<Wide>& creases() const { return creases_; }

 private:
  /// Numbers to work in, all of one precision.
  struct Scratch {
    BigFloat first{64}, second{64}, third{64}, fourth{64};
    BigComplex base{64}, factor{64};

    std::shared_ptr<Partner> partner;

    template <class Ours, class Theirs>
    void both(const Ours& ours, const Theirs& theirs);
    void fit(int64_t bits);
    void square(BigComplex& z);
    void multiply(BigComplex& a, const BigComplex& b);
    void raise(BigComplex& z, double power);
  };

  void apply(std::span<const Op> ops, BigComplex& z, std::span<BigComplex> tangents);
  void mirror(const Op& op, BigComplex& z, std::span<BigComplex> tangents);
  void carryTangents(const Op& op, const BigComplex& z, std::span<BigComplex> tangents);
  void store(const BigComplex& z, std::span<const BigComplex> tangents);

  std::vector<FormulaStep> steps_;
  std::vector<Wide> creases_;
  Scratch scratch_;
  BigComplex stored_{64}, turn_{64};
  std::array<BigComplex, 2> storedTangents_{BigComplex(64), BigComplex(64)};
};

}  // namespace mandelreel
