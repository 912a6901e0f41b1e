// Finds which minibrot is in view. All of it is perturbation about the middle of the view.
#include "escape/minibrot.h"

#include <fmt/core.h>

#include "escape/scout.h"

namespace mandelreel {

namespace {

struct Root {
  int64_t period = 0;
  WideComplex offset;  ///< from the middle of the area
};

/// A root is taken as found when Newton's step is under this share of the reach. Skips blur it by 2⁻²⁴.
constexpr double kSettled = 0x1p-20;

class Search {
 public:
  Search(const Formula& formula, const SearchArea& area, const Reference& reference,
         const WorkContext& context)
      : formula_(formula), area_(area), reference_(reference), context_(context) {}

  /// The orbit of a seed names the periods that have a nucleus near it. It may escape first, so other seeds
  /// across the view follow, each looking only for a lower period than the best so far.
  std::optional<Root> run(int64_t limit) {
    for (const int cells : {1, 3, 7}) {
      const Wide reach = area_.radius * (std::hypot(area_.aspect, 1) / cells * 1.5);
      for (int row = 0; row < cells; ++row) {
        for (int column = 0; column < cells; ++column) {
          const std::complex<double> place(area_.aspect * ((2.0 * column + 1) / cells - 1),
                                           (2.0 * row + 1) / cells - 1);
          follow(widened(toPlane_(place)) * area_.radius, reach, limit);
        }
      }
      if (best_ && cells > 1) break;
    }
    return best_;
  }

  /// Whether some seed was still on its way at the limit.
  bool wasCutShort = false;

 private:
  WideComplex onScreen(const WideComplex& offset) const { return WideMatrix{toPlane_.inverse(), 0}(offset); }

  /// To the nearest c whose orbit is back at 0 now, to first order.
  std::optional<WideComplex> newtonStep(const Scout& scout) const {
    if (scout.steps % static_cast<int64_t>(formula_.phases()) != 0 ||
        scout.derivative.scaled.determinant() == 0)
      return std::nullopt;
    return scout.derivative.inverse()(scout.z);
  }

  void follow(const WideComplex& seed, Wide reach, int64_t limit) {
    // Once the cell covers 0, nearly every step names a period, and nearly all are in vain.
    constexpr int kMostTries = 24;
    Scout scout(formula_, reference_, seed, reach * area_.orientation.stretch.strength());
    for (int tries = 0; tries < kMostTries && !scout.isCaught();) {
      const int64_t end = best_ ? best_->period - 1 : limit;
      if (scout.steps >= end) {
        wasCutShort = true;
        return;
      }
      context_.cancel->check();
      scout.advance(end);
      if (scout.hasEscaped()) return;
      const std::optional<WideComplex> step = newtonStep(scout);
      if (!step || onScreen(*step).norm() > reach * reach) continue;
      ++tries;
      const Root guess{scout.steps, seed - *step};
      const auto isGuessed = [&](const Root& known) {
        return known.period == guess.period && (known.offset - guess.offset).norm() * 16 < step->norm();
      };
      if (std::ranges::any_of(outOfView_, isGuessed)) continue;
      const std::optional<Root> found = locate(guess, reach);
      if (!found) continue;
      const WideComplex place = onScreen(found->offset);
      if (abs(place.re) <= area_.radius * area_.aspect && abs(place.im) <= area_.radius) {
        best_ = found;
      } else {
        outOfView_.push_back(*found);
      }
    }
  }

  /// Newton's method on z_period(c) = 0, far enough to tell where in the view the root is. The period may
  /// turn out to be a divisor of the one given.
  std::optional<Root> locate(Root guess, Wide reach) const {
    constexpr int kMostRounds = 32;
    const WideComplex start = guess.offset;
    const Wide close = reach * kSettled;
    for (int round = 0; round < kMostRounds && onScreen(guess.offset - start).magnitude() <= reach * 2;
         ++round) {
      Scout scout(formula_, reference_, guess.offset, close * area_.orientation.stretch.strength());
      std::optional<WideComplex> step;
      while (scout.steps < guess.period) {
        context_.cancel->check();
        scout.advance(guess.period);
        if (scout.hasEscaped()) return std::nullopt;
        step = guess.period % scout.steps == 0 ? newtonStep(scout) : std::nullopt;
        if (step && onScreen(*step).norm() < close * close) return Root{scout.steps, guess.offset - *step};
      }
      if (!step) break;
      guess.offset = guess.offset - *step;
    }
    return std::nullopt;
  }

  const Formula& formula_;
  const SearchArea& area_;
  const Reference& reference_;
  const WorkContext& context_;
  Matrix2 toPlane_ = area_.orientation.matrix();
  std::optional<Root> best_;
  std::vector<Root> outOfView_;
};

}  // namespace

void requireMinibrots(const Formula& formula) {
  if (formula.julia)
    throw InputError("a Julia set has no minibrots; they lie in its formula's Mandelbrot set");
  if (!formula.hasWholePower()) throw InputError("minibrots can be found only at a whole power");
}

std::optional<Minibrot> findMinibrot(const Formula& formula, const SearchArea& area, int64_t limit,
                                     const WorkContext& context) {
  requireMinibrots(formula);
  OrbitCache orbits;
  Formula searched = formula;
  searched.bailout = formula.ampleBailout();
  const double strength = area.orientation.stretch.strength();
  // The reference is as long as it needs to be, and no one knows that beforehand.
  for (int64_t length = std::min<int64_t>(limit, 4096);; length = std::min(limit, 4 * length)) {
    const Reference reference = orbits.get(searched, area.center, area.radius / strength, length, context);
    if (reference.complete) length = limit;
    Search search(searched, area, reference, context);
    if (const std::optional<Root> root = search.run(length)) {
      const Wide reach = area.radius * strength;
      std::optional<Minibrot> found =
          polishMinibrot(formula, root->period, area.center + DecimalComplex::fromWide(root->offset),
                         reach * kSettled, reach, context);
      if (!found)
        throw UnsettledNucleus(
            fmt::format("Newton's method does not settle on the minibrot of period {}", root->period));
      if (area.orientation.flip)
        found->orientation = Orientation::of(found->orientation.matrix() * Orientation{0, true, {}}.matrix());
      return found;
    }
    if (!search.wasCutShort || length == limit) return std::nullopt;
  }
}

}  // namespace mandelreel
