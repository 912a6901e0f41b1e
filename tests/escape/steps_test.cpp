#include <gtest/gtest.h>

#include <map>
#include <random>
#include <set>

#include "escape/minibrot.h"
#include "escape/places.h"
#include "escape/plain_escape.h"
#include "escape/sampler.h"
#include "escape/scout.h"
#include "escape/skew.h"
#include "escape/walker.h"
#include "support/simd_targets.h"

namespace mandelreel::test {
namespace {

Formula withSteps(const std::vector<std::string>& words) {
  std::vector<FormulaStep> steps(words.size());
  std::ranges::transform(words, steps.begin(), parseStep);
  Formula formula;
  formula.setSteps(steps);
  return formula;
}

/// A grid of 7 × 7 points over a view 96 pixels high.
struct Grid {
  Grid(DecimalComplex middle, Wide radius) : center(std::move(middle)), unit(radius / 48) {
    for (int row = 0; row < 7; ++row) {
      for (int column = 0; column < 7; ++column) {
        x.push_back(13.1 * (column - 3) + 0.3);
        y.push_back(13.1 * (row - 3) + 0.4);
      }
    }
  }
  DecimalComplex at(size_t i, double dx = 0, double dy = 0) const {
    return center + DecimalComplex::fromWide(WideComplex{x[i] + dx, y[i] + dy} * unit);
  }
  Samples sample(const Formula& formula, int64_t limit, ChannelSet channels) const {
    OrbitCache orbits;
    Samples samples;
    const Wide radius = unit * 48;
    Sampler({formula, center, chooseNumberType(formula, 1, radius, unit), limit, channels, {center, radius}},
            orbits, {})
        .run({unit, x, y}, samples);
    return samples;
  }

  DecimalComplex center;
  Wide unit;
  std::vector<double> x, y;
};

constexpr int64_t kDiveLimit = 3000;

/// Zooms toward points that are near the set and yet escape soon. A fold makes hills of counts with none of
/// the set on top, so it turns back wherever the view goes flat.
std::optional<Grid> followEdge(const Formula& formula, const Grid& grid, Wide finest, int& looksLeft) {
  constexpr size_t kFewestCounts = 5, kTries = 3;
  if (--looksLeft < 0) return std::nullopt;
  const Samples samples = grid.sample(formula, kDiveLimit / 2, kSlopes);
  std::set<int64_t> counts;
  std::multimap<double, size_t, std::greater<>> byScore;
  for (size_t i = 0; i < grid.x.size(); ++i) {
    if (samples.counts[i] < 0) continue;
    const double slope = std::hypot(samples.channels[kSlopeX][i], samples.channels[kSlopeY][i]);
    counts.insert(static_cast<int64_t>(samples.counts[i]));
    byScore.emplace(std::log(std::min(slope, 1.0)) - 0.03 * samples.counts[i], i);
  }
  if (counts.size() < kFewestCounts && grid.unit < Wide(0.01)) return std::nullopt;
  if (grid.unit <= finest) return grid;
  for (size_t tries = 0; tries < kTries && !byScore.empty(); ++tries) {
    const Grid closer(grid.at(byScore.extract(byScore.begin()).mapped()), grid.unit * 16);
    if (std::optional<Grid> end = followEdge(formula, closer, finest, looksLeft)) return end;
  }
  return std::nullopt;
}

std::optional<Grid> findEdge(const Formula& formula, double digits) {
  int looksLeft = 2000;
  return followEdge(formula, Grid({}, 1.7), tenToThe(-digits), looksLeft);
}

Grid diveToEdge(const Formula& formula, double digits) { return findEdge(formula, digits).value(); }

/// Returns how many different counts were compared.
size_t expectTrueToDefinition(const Formula& formula, const Grid& grid) {
  constexpr double kNudge = 1e-3;
  const int64_t bits = 128 - grid.unit.exponent() * (formula.julia ? 3 : 1);
  const std::vector<FormulaStep> steps = formula.allSteps();
  struct Truth {
    size_t index;
    double count, angle, stripes, trap;
    std::complex<double> slope;
  };
  std::vector<Truth> truths;
  std::set<int64_t> counts;
  for (size_t i = 0; i < grid.x.size(); i += 2) {
    const auto plain = [&](double dx, double dy) {
      return escapeExactly(formula, grid.at(i, dx, dy), kDiveLimit, bits);
    };
    const PlainEscape here = plain(0, 0), right = plain(kNudge, 0), above = plain(0, kNudge);
    const std::complex<double> slope =
        std::complex(right.height - here.height, above.height - here.height) / kNudge;
    if (here.count < 0 || right.count != here.count || above.count != here.count || std::abs(slope) > 5)
      continue;
    const std::complex<double> last = here.orbit.back();
    const double fraction = std::clamp(1 - std::log(std::log(std::abs(last)) / std::log(formula.bailout)) /
                                               std::log(steps[(here.count - 1) % steps.size()].degree()),
                                       0.0, 1.0);
    std::array<double, 2> stripes{0, 0.5}, trap{0, 0};  // before the last z, and after
    for (const std::complex<double> z : here.orbit) {
      stripes = {stripes[1],
                 0.8 * stripes[1] + (z == 0.0 ? 0 : 0.2 * std::pow(std::cos(2 * std::arg(z)), 2))};
      trap = {trap[1], std::max(0.87 * trap[1], 1 - std::min(std::abs(z.real()), std::abs(z.imag())) / 0.3)};
    }
    truths.push_back({i, static_cast<double>(here.count) + fraction, std::arg(last) / 2 / std::numbers::pi,
                      std::clamp(0.5 + 1.6 * (std::lerp(stripes[0], stripes[1], fraction) - 0.5), 0.0, 1.0),
                      std::lerp(trap[0], trap[1], fraction), slope});
    counts.insert(here.count);
  }
  forEachSimdTarget([&] {
    const Samples plain = grid.sample(formula, kDiveLimit, {});
    const Samples full = grid.sample(formula, kDiveLimit, {kAngle, kSlopeX, kSlopeY, kStripes, kTrap});
    size_t wrongSlopes = 0;  // a difference says nothing across a crease
    for (const Truth& truth : truths) {
      const auto value = [&](SampleChannel channel) -> double { return full.channels[channel][truth.index]; };
      EXPECT_NEAR(plain.counts[truth.index], truth.count, 0.01);
      EXPECT_NEAR(full.counts[truth.index], truth.count, 0.01);
      EXPECT_NEAR(std::remainder(value(kAngle) - truth.angle, 1), 0, 0.02);
      EXPECT_NEAR(value(kStripes), truth.stripes, 0.01);
      EXPECT_NEAR(value(kTrap), truth.trap, 0.01);
      wrongSlopes +=
          std::abs(std::complex(value(kSlopeX), value(kSlopeY)) - truth.slope) > 0.05 * std::abs(truth.slope)
              ? 1
              : 0;
    }
    EXPECT_LE(wrongSlopes, 1);
  });
  return counts.size();
}

TEST(Steps, RandomListsAreTrueAtEveryDepth) {
  const std::array<std::string, 8> extras{"absx",    "absy",  "negx",      "negy",
                                          "rot{25}", "store", "absx absy", ""};
  const std::array<std::string, 5> powers{"sqr", "sqr", "pow{3}", "mul", "sqr mul"};
  std::mt19937 random(16);
  size_t compared = 0;
  std::map<double, int> reached;
  for (int trial = 0; trial < 30; ++trial) {
    std::vector<std::string> words(1 + random() % 3);
    for (std::string& step : words) {
      for (const std::string* word : {&extras[random() % 8], &powers[random() % 5], &extras[random() % 8]})
        step += *word + " ";
    }
    Formula formula = withSteps(words);
    formula.julia = trial % 4 == 3;
    if (formula.julia) formula.c = place("-0.41", "0.63");
    const double digits = std::array{1.5, 7.0, 24.0, 24.0, 110.0}[trial % 5];
    SCOPED_TRACE(formula.identity() + " at 1e" + std::to_string(digits));
    // Some of these sets are so thin a dust that the dive loses it.
    const std::optional<Grid> edge = findEdge(formula, digits);
    reached[digits] += edge ? 1 : 0;
    if (edge) compared += expectTrueToDefinition(formula, *edge);
  }
  for (const auto& [digits, lists] : reached) EXPECT_GE(lists, 3) << "at 1e" << digits;
  EXPECT_GT(compared, 150);
}

TEST(Steps, EveryChannelOfThePlainFormulasIsTrue) {
  for (const char* name : {"mandelbrot", "burning_ship", "tricorn"}) {
    for (const double digits : {1.5, 9.0, 40.0}) {
      SCOPED_TRACE(std::string(name) + " at 1e" + std::to_string(digits));
      const Formula formula = withSteps({name});
      EXPECT_GE(expectTrueToDefinition(formula, diveToEdge(formula, digits)), 2);
    }
  }
}

TEST(Steps, SpellingsOfOneFormulaAreEqual) {
  EXPECT_EQ(withSteps({"absx absy sqr add", "burning_ship"}), mandelbrot(2, Fold::Absolute));
  EXPECT_EQ(withSteps({"store sqr mul"}), mandelbrot(3));
  EXPECT_FALSE(withSteps({"absx sqr mul"}).isPlain());
  EXPECT_EQ(withSteps({"celtic"}), withSteps({"SQR absx"}));
}

TEST(Steps, FaultsPointAtTheirWord) {
  for (const auto& [text, offset] : {std::pair{"absx absz sqr", 5U},
                                     {"absx", 0U},
                                     {"sqr pow{99}", 4U},
                                     {"sqr add sqr", 8U},
                                     {"pow{8} pow{9}", 7U},
                                     {"sqr rot", 4U}}) {
    try {
      parseStep(text);
      ADD_FAILURE() << text;
    } catch (const StepError& error) {
      EXPECT_EQ(error.offset, offset) << text;
    }
  }
}

TEST(Floats, LongOrbitsNearAParabolicPointAreCountedInDoubles) {
  const Formula formula = julia(place("-0.75", "0.0001"));
  const Grid grid({}, 0.6);
  ASSERT_EQ(chooseNumberType(formula, 0, 0.6, grid.unit), NumberType::Float);
  const Samples samples = grid.sample(formula, 200'000, {});
  int longOrbits = 0;
  for (size_t i = 0; i < grid.x.size(); ++i) {
    const int64_t count = escapeInDoubles(formula, narrowed(grid.at(i).toWide()), 200'000).count;
    EXPECT_NEAR(std::floor(std::max(samples.counts[i], -1.0)), count, count > 100'000 ? 1 : 0);
    longOrbits += count > 30'000 ? 1 : 0;
  }
  EXPECT_GT(longOrbits, 10);
}

TEST(Skips, StayWithinTheirBound) {
  for (const Formula& formula :
       {mandelbrot(), mandelbrot(2, Fold::Absolute), withSteps({"sqr", "negy pow{3} absx"})}) {
    SCOPED_TRACE(formula.identity());
    const Grid grid = diveToEdge(formula, 50);
    OrbitCache orbits;
    const Reference reference = orbits.get(formula, grid.center, grid.unit, kDiveLimit, {});
    const Orbit& orbit = *reference.first->orbit;
    const std::vector<FormulaStep> steps = formula.allSteps();
    int64_t longest = 0;
    for (int logDelta = -150; logDelta < -8; logDelta += 7) {
      for (const int64_t index : {1, 5, 18}) {
        // At the very edge of what the skip is for, against single steps.
        const WideComplex delta = WideComplex{0.6, -0.8} * Wide(1, logDelta),
                          deltaC = WideComplex{0.8, 0.6} * Wide(1, -160);
        const auto [skip, span] = reference.first->skips.find(index, orbit.last(), logDelta, -160);
        if (skip == nullptr) continue;
        WideComplex exact = delta;
        std::array<Wide, 2> room;
        for (int64_t n = index; n < index + span; ++n)
          exact = perturbStep(steps[n % steps.size()], orbit.at(n), creasesOf(orbit, n, formula.fold, room),
                              exact) +
                  deltaC;
        const std::complex<double> u = narrowed(delta, -skip->curveExponent);
        const WideComplex skipped =
            skip->a(delta * widened(1.0 + u * (skip->k[0] + u * (skip->k[1] + u * skip->k[2])))) +
            skip->b(deltaC);
        // Each dropped term is under 2⁻²⁴, and those of one skip fall off quickly enough to add up to a few.
        EXPECT_LT(((skipped - exact).magnitude() / exact.magnitude()).toDouble(), 3 * 0x1p-24)
            << logDelta << " from " << index;
        longest = std::max(longest, span);
      }
    }
    EXPECT_GT(longest, 50);
  }
}

TEST(Squeeze, IsFoundInANeckAndNotOnTheNeedle) {
  const auto squeezeAt = [](const char* re) {
    return findSqueeze(*OrbitBuilder({mandelbrot(), {}, place(re, "0"), tenToThe(-60)}).extendTo(100'000, {}),
                       mandelbrot());
  };
  // Just past the cusp, the orbit creeps toward ½ as 1/n, and distances shrink as 1/n². Their inverses add up
  // to about n³/60, which passes 2²² near step 600.
  EXPECT_NEAR(squeezeAt("0.2500000001"), 600, 300);
  EXPECT_EQ(squeezeAt("-1.9"), INT64_MAX);
}

TEST(Minibrot, OfAnyFormulaClosesItsOrbitAndFillsItsFrame) {
  for (const auto& [formula, near] :
       {std::pair(withSteps({"burning_ship"}), place("0.9814616070647209", "-1.2292205517504134")),
        {withSteps({"sqr", "absy sqr"}), place("0.6879362477656302", "-1.0078991810369609")},
        {withSteps({"sqr", "pow{3}"}), place("0.1849668412288913", "0.7590430438258491")},
        {withSteps({"celtic"}), place("-0.9996887716658423", "-1.6454117399558759")}}) {
    SCOPED_TRACE(formula.identity());
    const Minibrot found = findMinibrot(formula, {near, Wide(1e-15)}, 100'000).value();
    EXPECT_EQ(found.period % static_cast<int64_t>(formula.phases()), 0);
    // In the frame's own coordinates, the middle is inside and the far corners are not.
    const auto countAt = [&, &formula = formula](std::complex<double> screen) {
      const WideComplex offset = widened(found.orientation.matrix()(screen)) * (Wide(2) / found.zoom);
      return escapeExactly(formula, found.center + DecimalComplex::fromWide(offset), 40 * found.period, 512)
          .count;
    };
    for (const std::complex<double> direction : {std::complex(1.0, 0.0), {0, 1}, {-0.7, -0.7}, {0.7, -0.7}}) {
      EXPECT_EQ(countAt(direction * 0.03), -1);
      EXPECT_GT(countAt(direction * 1.3), 0);
    }
  }
}

TEST(Minibrot, OfAHybridThatBeginsWithASquareLiesLikeTheMandelbrotSet) {
  const Formula formula = withSteps({"sqr", "sqr", "burning_ship"});
  const DecimalComplex near = place("-0.82097785961561290706132154581226994566374405373783133190741820290",
                                    "-0.63908386704039544402341817797701399781091962174208636076722437350");
  const Minibrot found = findMinibrot(formula, {near, Wide(1e-50)}, 100'000).value();
  const auto countAt = [&](std::complex<double> c) {
    const WideComplex offset = widened(found.orientation.matrix()(c)) * found.size;
    return escapeExactly(formula, found.center + DecimalComplex::fromWide(offset), 20 * found.period, 512)
        .count;
  };
  for (const std::complex<double> inside : {std::complex(-1.0, 0.0), {-0.12, 0.75}, {-0.12, -0.75}})
    EXPECT_EQ(countAt(inside), -1) << inside;
  for (const std::complex<double> outside : {std::complex(0.5, 0.0), {-0.9, 0.5}, {-0.9, -0.5}})
    EXPECT_GT(countAt(outside), 0) << outside;
}

TEST(Stretch, AnOrientationIsReadBackFromItsMatrix) {
  const Orientation given{25, true, {3, 70}}, read = Orientation::of(given.matrix() * 7);
  EXPECT_NEAR(read.rotation, 25, 1e-9);
  EXPECT_TRUE(read.flip);
  EXPECT_NEAR(std::abs(read.stretch.logarithm() - given.stretch.logarithm()), 0, 1e-9);
}

TEST(Skew, NearAMinibrotIsThatOfItsFrame) {
  const Formula formula = withSteps({"burning_ship"});
  const DecimalComplex sheared = place("0.583859169669719", "-0.892975824539266");
  const Minibrot found = findMinibrot(formula, {sheared, Wide(1e-9)}, 100'000).value();
  const Orientation frame = found.orientation;
  // Turned and mirrored into the plane's axes.
  const std::complex<double> expected =
      frame.stretch.logarithm() * std::polar(1.0, frame.rotation * std::numbers::pi / 90);
  OrbitCache orbits;
  const Wide radius = found.size * 300;
  const auto skew = findSkew(formula, found.center, radius, Stretch::fromLogarithm(expected),
                             {found.center, found.size}, orbits, {});
  ASSERT_GT(std::abs(expected), 0.2);
  EXPECT_LT(std::abs(skew.value() - expected), 0.15);
}

}  // namespace

}  // namespace mandelreel::test
