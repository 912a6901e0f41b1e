#include <gtest/gtest.h>

#include <set>

#include "escape/big_complex.h"
#include "escape/minibrot.h"
#include "escape/places.h"
#include "escape/plain_escape.h"
#include "escape/sampler.h"
#include "support/simd_targets.h"

namespace mandelreel::test {
namespace {

/// The last is no shipped formula's, and shows that a new fold needs no new kernel.
constexpr Fold kFolds[] = {Fold::None, Fold::Absolute, Fold::Conjugate, {Fold::Negate, Fold::Positive}};

struct Spot {
  Formula formula;
  DecimalComplex center;
  Wide radius;
  int64_t limit = 1000;
  int rows = 31;  ///< of the pixels taken
};

/// A view 720 pixels high, of which some pixels are taken. Their number fits no vector, and is enough for the
/// kernels' methods that work on whole batches.
struct Pixels {
  static constexpr int kColumns = 37, kHeight = 720;

  explicit Pixels(const Spot& spot) : spacing(spot.radius * (2.0 / kHeight)) {
    for (int row = 0; row < spot.rows; ++row) {
      for (int column = 0; column < kColumns; ++column) {
        x.push_back(23 * (column - 18) + 0.5);
        y.push_back(23 * row - 11.5 * spot.rows + 11);
      }
    }
  }
  Wide spacing;
  std::vector<double> x, y;
};

NumberType typeFor(const Spot& spot) {
  return chooseNumberType(spot.formula, spot.center.toWide().magnitude().toDouble(), spot.radius,
                          Pixels(spot).spacing);
}

Samples sample(const Spot& spot, bool slopes) {
  const Pixels pixels(spot);
  OrbitCache orbits;
  Samples escapes;
  Sampler({spot.formula,
           spot.center,
           typeFor(spot),
           spot.limit,
           slopes ? kSlopes : ChannelSet(),
           {spot.center, spot.radius}},
          orbits, {})
      .run({pixels.spacing, pixels.x, pixels.y}, escapes);
  return escapes;
}

/// Compares counts and slopes with the plain iteration, at every `stride`th pixel where the count is the same
/// a thousandth of a pixel away.
void expectTrue(const Spot& spot, size_t stride) {
  SCOPED_TRACE(::testing::Message() << "power " << spot.formula.power << ", fold " << spot.formula.fold.re
                                    << spot.formula.fold.im << ", Julia " << spot.formula.julia << ", radius "
                                    << spot.radius.toString(3));
  constexpr double kNudge = 1e-3;
  const Pixels pixels(spot);
  const auto plain = [&](double x, double y) {
    const DecimalComplex point = spot.center + DecimalComplex::fromWide(WideComplex{x, y} * pixels.spacing);
    const int64_t bits = 128 - spot.radius.exponent() * (spot.formula.julia ? 2 : 1);
    return spot.radius > Wide(1e-4)
               ? escapeInDoubles(spot.formula, {point.re.toDouble(), point.im.toDouble()}, spot.limit)
               : escapeExactly(spot.formula, point, spot.limit, bits);
  };
  struct Truth {
    size_t index;
    int64_t count;
    std::complex<double> slope;
  };
  std::vector<Truth> truths;
  std::set<int64_t> counts;
  for (size_t i = 0; i < pixels.x.size(); i += stride) {
    const double x = pixels.x[i], y = pixels.y[i];
    const PlainEscape here = plain(x, y), right = plain(x + kNudge, y), above = plain(x, y + kNudge);
    if (right.count != here.count || above.count != here.count) continue;
    truths.push_back(
        {i, here.count, std::complex(right.height - here.height, above.height - here.height) / kNudge});
    counts.insert(here.count);
  }
  ASSERT_GT(truths.size(), pixels.x.size() / stride / 2);
  ASSERT_GE(counts.size(), 3) << "the view is too plain to show a fault";

  forEachSimdTarget([&] {
    for (const bool slopes : {false, true}) {
      const Samples escapes = sample(spot, slopes);
      size_t wrongCounts = 0, wrongSlopes = 0;
      for (const auto& [i, count, slope] : truths) {
        wrongCounts += std::floor(std::max(escapes.counts[i], -1.0)) != static_cast<double>(count) ? 1 : 0;
        // A difference over the nudge says nothing where the set is as near as that.
        if (!slopes || count < 0 || std::abs(slope) > 5) continue;
        const std::complex<double> found(escapes.channels[kSlopeX][i], escapes.channels[kSlopeY][i]);
        wrongSlopes += std::abs(found - slope) <= 0.05 * std::abs(slope) ? 0 : 1;
      }
      EXPECT_LE(wrongCounts, truths.size() / 200) << "with slopes: " << slopes;
      EXPECT_LE(wrongSlopes, truths.size() / 50);
    }
  });
}

/// At radii an octave apart on either side of each change of number type, down to 10^−digits.
std::set<NumberType> expectTrueAroundEachChange(Spot spot, double digits, size_t stride = 29) {
  std::set<NumberType> types;
  for (spot.radius = 1; spot.radius > tenToThe(-digits); spot.radius = spot.radius / 2) {
    Spot deeper = spot;
    deeper.radius = spot.radius / 2;
    if (typeFor(deeper) == typeFor(spot)) continue;
    for (const Spot& side : {spot, deeper}) {
      expectTrue(side, stride);
      types.insert(typeFor(side));
    }
  }
  return types;
}

/// The Julia set that has `point` as a fixed point, and so has detail there at every depth.
Spot aroundFixedPoint(const DecimalComplex& point, int power, Fold fold) {
  const auto mirror = [](const Decimal& part, Fold::Mirror how) {
    return mirrored(part.toDouble(), how) == part.toDouble() ? part : -part;
  };
  const DecimalComplex folded{mirror(point.re, fold.re), mirror(point.im, fold.im)};
  DecimalComplex raised = folded;
  for (int i = 1; i < power; ++i) {
    raised = {raised.re * folded.re - raised.im * folded.im, raised.re * folded.im + raised.im * folded.re};
  }
  return {julia(point - raised, power, fold), point, 1, 3000};
}

TEST(Kernels, WholeSetsMatchThePlainIteration) {
  for (const Fold fold : kFolds) {
    for (const double power : {2.0, 3.0, 7.0, 2.5, 1.5}) {
      expectTrue({mandelbrot(power, fold), place("-0.3", "0"), 1.5, 200}, 1);
      expectTrue({julia(place("-0.4", "0.6"), power, fold), {}, 1.2, 200}, 1);
    }
  }
}

TEST(Kernels, JuliaSetsWithAnInsideMatchThePlainIteration) {
  for (const DecimalComplex& c : {place("-0.6", "0.4"), place("0.24", "0"), place("-0.123", "0.745")})
    expectTrue({julia(c), {}, 1.2, 400}, 1);
}

TEST(Kernels, SmallBailoutsCountTheFirstCrossing) {
  for (const double bailout : {1.2, 2.0}) {
    for (Formula formula : {mandelbrot(), julia(place("-1.9", "0.1"))}) {
      formula.bailout = bailout;
      const Spot spot{formula, place("-0.5", "0"), 1.5, 50};
      const Pixels pixels(spot);
      forEachSimdTarget([&] {
        const Samples escapes = sample(spot, false);
        for (size_t i = 0; i < pixels.x.size(); ++i) {
          const auto point = std::complex(pixels.x[i], pixels.y[i]) * pixels.spacing.toDouble() - 0.5;
          ASSERT_EQ(std::floor(std::max(escapes.counts[i], -1.0)), escapeInDoubles(formula, point, 50).count)
              << point;
        }
      });
    }
  }
}

TEST(Kernels, MandelbrotSetsAreTrueAtEachChangeOfType) {
  // Orbits that land on a repelling cycle: there is detail at every depth.
  EXPECT_EQ(expectTrueAroundEachChange({mandelbrot(), place("0", "1"), 1, 3000}, 100).size(), 4);
  EXPECT_EQ(
      expectTrueAroundEachChange({mandelbrot(2, Fold::Absolute), place("-2", "0"), 1, 3000}, 100).size(), 4);
  EXPECT_EQ(
      expectTrueAroundEachChange({mandelbrot(2, Fold::Conjugate), place("-2", "0"), 1, 3000}, 100).size(), 4);

  BigFloat tip(Wide(-2), 512);
  mpfr_cbrt(tip.get(), tip.get(), MPFR_RNDN);
  EXPECT_EQ(expectTrueAroundEachChange({mandelbrot(4), {tip.toDecimal(120), {}}, 1, 3000}, 100).size(), 4);
}

TEST(Kernels, JuliaSetsAreTrueAtEachChangeOfType) {
  for (const Fold fold : kFolds) {
    for (const int power : {2, 3}) {
      EXPECT_GE(expectTrueAroundEachChange(aroundFixedPoint(place("1.1", "-0.3"), power, fold), 100).size(),
                3);
    }
  }
}

TEST(Kernels, RealPowersFallBackOnMultiprecision) {
  // 1.21^2.5 = 1.1^5, so 1.21 is a fixed point.
  const Spot spot{julia(place("-0.40051", "0"), 2.5), place("1.21", "0"), 1, 60, 1};
  EXPECT_TRUE(expectTrueAroundEachChange(spot, 14, 1).contains(NumberType::Multiprecision));
}

TEST(Kernels, AJuliaSetIsTrueAroundItsCriticalPoint) {
  expectTrue({julia(place("0", "1")), {}, tenToThe(-40), 3000}, 29);
  expectTrue({julia(place("0", "1")), {}, tenToThe(-200), 3000}, 97);
}

TEST(Kernels, ACentreThatEscapesEarlyStillServes) {
  expectTrue({mandelbrot(), place("-2.00000000000000000000000000000099", "0"), tenToThe(-30), 3000}, 29);
}

TEST(Kernels, DeepMinibrotsAreTrueInsideAndOut) {
  for (const auto& [digits, stride] : {std::pair(15, 29), std::pair(170, 97)}) {
    const Wide radius = tenToThe(-digits);
    const DecimalComplex near = place("0", "1") + DecimalComplex::fromWide({radius * 3, radius * 2});
    const Minibrot found = findMinibrot(mandelbrot(), {near, radius * 4}, 100000).value();
    expectTrue({mandelbrot(), found.center, Wide(2) / found.zoom, 30 * found.period}, stride);

    // A limit that no loop could reach ends all the same, since cycles are seen.
    const Samples escapes = sample({mandelbrot(), found.center, found.size / 20, int64_t{1} << 50}, false);
    for (size_t i = 0; i < 1000; ++i) ASSERT_EQ(escapes.counts[i], Samples::kInside);
  }
}

TEST(Kernels, DenseSpiralsAreTrue) {
  const DecimalComplex seahorse =
      place("-0.743643887037158704752191506114774", "0.131825904205311970493132056385139");
  for (const int digits : {7, 13}) expectTrue({mandelbrot(), seahorse, tenToThe(-digits), 6000}, 29);
}

TEST(Kernels, TenThousandDigitsDownTheCountsFollowTheMultiplier) {
  // Near the fixed point 2 of z² − 2, each step makes distances four times as large.
  const Spot shallow{mandelbrot(), place("-2", "0"), Wide(1, -100), 100000};
  Spot deep = shallow;
  deep.radius = Wide(1, -100 - 2 * 16560);
  const Samples near = sample(shallow, false), far = sample(deep, false);
  for (size_t i = 0; i < 1000; ++i) {
    ASSERT_GT(near.counts[i], 50);
    ASSERT_NEAR(far.counts[i], near.counts[i] + 16560, 1e-3);
  }
}

TEST(Kernels, SmoothCountsRunOnAcrossWholeOnes) {
  std::vector<double> x(4001), y(x.size());
  for (size_t i = 0; i < x.size(); ++i) x[i] = static_cast<double>(i);
  for (const double power : {2.0, 3.0, 2.5}) {
    forEachSimdTarget([&] {
      Samples escapes;
      iterateDirectly({mandelbrot(power), 0.6, 0, 100}, {5e-4, x, y}, {}, escapes, Cancel::never());
      EXPECT_GT(escapes.counts[0] - escapes.counts[4000], 2);
      for (size_t i = 1; i < x.size(); ++i) ASSERT_NEAR(escapes.counts[i], escapes.counts[i - 1], 0.03);
    });
  }
}

}  // namespace
}  // namespace mandelreel::test
