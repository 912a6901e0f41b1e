#include "escape/walker.h"

namespace mandelreel {

namespace {

/// Bits beyond the disc's radius: 14 for the pixels across it, and the rest for errors that add up.
constexpr int64_t kGuardBits = 56;
/// Points across a crease from the orbit are sheared in another way than its disc is.
constexpr int64_t kFoldGuardBits = 32;

}  // namespace

double logNarrowestDisc(const OrbitRequest& request) {
  const auto logPixel = static_cast<double>(std::min<int64_t>(request.radius.exponent(), 0) - 16);
  return logPixel * (request.critical ? 1 : request.formula.highestPower()) - 256;
}

Walker::Walker(const OrbitRequest& wanted) : request(wanted), z(64) {
  const auto logRadius = static_cast<double>(request.radius.exponent());
  BigComplex start(request.start, bitsFor(logRadius)),
      constant(request.c, bitsFor(logNarrowestDisc(request)) + 256);
  for (const size_t part : {0, 1}) {
    mpfr_swap(z.part(part).get(), start.part(part).get());
    mpfr_swap(c_.part(part).get(), constant.part(part).get());
  }

  rounded = z.toWide();
  if (!request.critical) disc = WideMatrix::identity(request.radius);
}

int64_t Walker::bitsFor(double logWidth) const {
  const int64_t bits = kGuardBits + (conformal_ ? 0 : kFoldGuardBits) +
                       2 * static_cast<int64_t>(request.formula.highestPower()) -
                       static_cast<int64_t>(std::min(logWidth, 0.0));
  return (bits + 63) / 64 * 64;
}

double Walker::logWidth() const {
  if (conformal_) return disc.logSize();
  // A disc that has been squeezed flat is given all the bits that it started with.
  const double narrowest = disc.logNarrowest();
  return narrowest > -1e14 ? narrowest
                           : std::min(disc.logSize() - 64, static_cast<double>(request.radius.exponent()));
}

void Walker::preferDigits() {
  // An orbit is stopped within a step of passing 4 and 2|c|.
  const Wide largest(std::sqrt(DigitOrbit::kLargest) / 4);
  if (request.formula.isPlainSquare() && DigitOrbit::pays(mostBits()) && rounded.magnitude() < largest &&
      c_.toWide().magnitude() < largest)
    digits.emplace(z, c_, mostBits());
}

void Walker::restoreDigits(std::string_view bytes) {
  DigitOrbit& restored = digits.emplace(z, c_, mostBits());
  restored.restore(bytes);
  rounded = restored.rounded();
}

void Walker::step() {
  // Carry the disc over the step.
  const int64_t n = request.phase + steps;
  const WideMatrix rate = linearise(stepper_.stepAt(n), rounded).rate;
  const bool leavesZero = request.critical && steps == 0;
  disc = rate * disc;
  if (!request.formula.julia || leavesZero) disc = disc + WideMatrix::identity(request.radius);
  disc = disc.normalized();
  if (!leavesZero) growth = (rate * growth).normalized();

  // Change the precision at once when more is needed, and otherwise when that saves a sixteenth.
  const int64_t bits = bitsFor(std::max(logWidth(), logNarrowestDisc(request)));
  if (bits > z.bits() || bits < z.bits() - z.bits() / 16) z.roundTo(bits);
  if (digits) {
    digits->step(z.bits(), stepper_.partner());
    rounded = digits->rounded();
  } else {
    stepper_.step(n, z, c_);
    rounded = z.toWide();
  }
  ++steps;
}

}  // namespace mandelreel
