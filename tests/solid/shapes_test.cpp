#include <numbers>

#include "core/errors.h"
#include "solid/probes.h"

namespace mandelreel::solid {
namespace {

struct BoxOrbit {
  double radius = 0, slope = 1;
};

/// The Mandelbox as it is defined.
BoxOrbit boxOrbit(const SolidSettings& box, Vec3 c) {
  BoxOrbit orbit{length(c)};
  Vec3 v = c;
  const auto fold = [&](double x) { return 2 * std::clamp(x, -box.fold, box.fold) - x; };
  for (int k = 0; k < box.iterations && orbit.radius < box.bailout; ++k) {
    v = {fold(v.x), fold(v.y), fold(v.z)};
    const double divisor = std::clamp(dot(v, v), box.minRadius * box.minRadius, 1.0);
    v = v * (box.scale / divisor) + c;
    orbit = {length(v), std::abs(box.scale) * orbit.slope / divisor + 1};
  }
  return orbit;
}

SolidSettings boxOf(double scale, double minRadius, double fold, int iterations) {
  return {.fractal = "mandelbox",
          .scale = scale,
          .minRadius = minRadius,
          .fold = fold,
          .iterations = iterations,
          .bailout = 100};
}

TEST(MandelboxField, GivesTheEstimateOfItsDefinition) {
  const std::vector<Vec3> points = scatteredPoints(1.7);
  test::forEachSimdTarget([&] {
    for (const SolidSettings& box : {boxOf(2, 0.5, 1, 5), boxOf(-1.5, 0.3, 0.9, 8), boxOf(3, 0.8, 1.3, 1)}) {
      const auto floats = sampled(box, points, false), doubles = sampled(box, points, true);
      for (size_t i = 0; i < points.size(); ++i) {
        const auto [radius, slope] = boxOrbit(box, points[i]);
        EXPECT_NEAR(doubles[i].clearance, radius / slope, 1e-12);
        EXPECT_NEAR(floats[i].clearance, radius / slope, 2e-5);
      }
    }
  });
}

TEST(MandelboxField, HasItsWallAtTheBailoutInTheHollow) {
  const std::vector<Vec3> points = scatteredPoints(3.9);
  SolidSettings box = boxOf(3, 0.5, 1, 5);
  box.insideOut = true;
  test::forEachSimdTarget([&] {
    const auto samples = sampled(box, points, true);
    int hollow = 0;
    for (size_t i = 0; i < points.size(); ++i) {
      const bool stays = boxOrbit(box, points[i]).radius < 100;
      hollow += stays;
      EXPECT_EQ(samples[i].clearance > 0, stays) << i;
    }
    EXPECT_GT(hollow, 30);
    EXPECT_GT(points.size() - hollow, 30U);
  });
}

TEST(MandelboxField, BoundsAllThatStays) {
  for (const SolidSettings& box :
       {boxOf(2, 0.5, 1, 60), boxOf(1.5, 0.2, 0.7, 60), boxOf(-1.5, 0.5, 1.4, 60)}) {
    const double half = makeShape(box)->boundingRadius / std::numbers::sqrt3;
    for (const Vec3 point : scatteredPoints(half))
      EXPECT_GE(boxOrbit(box, {1.01 * half, point.y, point.z}).radius, 100);
    const double corner = box.scale > 0 ? half : 0;
    SolidSettings brief = box;
    brief.iterations = 20;  // rounding would tip this orbit off the edge in the end
    EXPECT_LT(boxOrbit(brief, {half, corner, corner}).radius, 100) << "the cube is no larger than it must be";
  }
}

/// A point is in Menger's sponge unless two of its coordinates have a 1 in the same place in base 3.
bool isInSponge(Vec3 point, int levels) {
  if (std::max({std::abs(point.x), std::abs(point.y), std::abs(point.z)}) >= 1) return false;
  for (int level = 1; level <= levels; ++level) {
    const auto isOne = [&](double x) { return static_cast<int>((x + 1) / 2 * std::pow(3, level)) % 3 == 1; };
    if (isOne(point.x) + isOne(point.y) + isOne(point.z) >= 2) return false;
  }
  return true;
}

SolidSettings spongeOf(int levels, Vec3 twist = {}, double scale = 3) {
  return {.fractal = "menger", .scale = scale, .twist = twist, .iterations = levels};
}

TEST(MengerField, IsTheSpongeOfBaseThree) {
  const std::vector<Vec3> points = scatteredPoints(1.1);
  test::forEachSimdTarget([&] {
    for (const int levels : {1, 2, 5}) {
      for (const bool doubles : {false, true}) {
        const auto samples = sampled(spongeOf(levels), points, doubles);
        for (size_t i = 0; i < points.size(); ++i)
          EXPECT_EQ(samples[i].clearance < 0, isInSponge(points[i], levels)) << levels << " " << i;
      }
    }
  });
}

TEST(MengerField, MeasuresTrueDistancesAndHasNoWallsBetweenItsCubes) {
  const auto samples = sampled(spongeOf(1), {{3, 0.9, 0.9}, {0.9, 0.1, 0}, {0.7, 0.8, 1.0 / 3}}, true);
  EXPECT_NEAR(samples[0].clearance, 2, 1e-12);
  EXPECT_NEAR(samples[1].clearance, 1.0 / 3 - 0.1, 1e-12);
  EXPECT_NEAR(samples[2].clearance, -0.2, 1e-12);
}

TEST(MengerField, TurnsEachSmallCubeAboutItsMiddle) {
  // At 45° about z, the corner cube's edge points along x, √2 thirds from its middle.
  const auto samples = sampled(spongeOf(1, {0, 0, 45}), {{2, 2.0 / 3, 2.0 / 3}}, true);
  EXPECT_NEAR(samples[0].clearance, 2 - (2 + std::numbers::sqrt2) / 3, 1e-12);
}

TEST(MengerField, NeverOverstepsHoweverItIsTwisted) {
  const std::vector<Vec3> points = scatteredPoints(1.3);
  test::forEachSimdTarget([&] {
    for (const SolidSettings& sponge :
         {spongeOf(4, {10, -25, 70}), spongeOf(6, {0, 3, 0}, 2.2), spongeOf(3, {}, 4)}) {
      const auto from = sampled(sponge, points, true);
      std::vector<Vec3> stepped(points.size());
      for (size_t i = 0; i < points.size(); ++i)
        stepped[i] = points[i] + normalized(points[points.size() - 1 - i]) * (0.999 * from[i].clearance);
      const auto to = sampled(sponge, stepped, true);
      for (size_t i = 0; i < points.size(); ++i) EXPECT_EQ(to[i].clearance > 0, from[i].clearance > 0) << i;
    }
  });
}

TEST(Shapes, DoNotJumpWhereAutoAddsAnIteration) {
  const std::vector<Vec3> points = scatteredPoints(1.5);
  for (const char* fractal : {"mandelbox", "menger"}) {
    for (const bool insideOut : {false, true}) {
      const auto at = [&](double scale) {
        return SolidSettings{.fractal = fractal, .scale = scale, .insideOut = insideOut};
      };
      const auto countAt = [&](double scale) { return std::ceil(makeShape(at(scale))->iterations); };
      double low = 1.8, high = 3;
      ASSERT_NE(countAt(low), countAt(high));
      while (high - low > 1e-12) (countAt((low + high) / 2) == countAt(low) ? low : high) = (low + high) / 2;
      const auto before = sampled(at(low), points, true), after = sampled(at(high), points, true);
      for (size_t i = 0; i < points.size(); ++i) {
        EXPECT_NEAR(before[i].clearance, after[i].clearance, 1e-5) << fractal << " " << i;
        EXPECT_NEAR(before[i].trap, after[i].trap, 1e-3) << fractal << " " << i;
      }
      expectNear(makeShape(at(low))->heart, makeShape(at(high))->heart);
    }
  }
}

TEST(Shapes, FrameThemselves) {
  for (const SolidSettings& solid : {boxOf(2, 0.5, 1, 12), boxOf(-1.6, 0.5, 1, 20), boxOf(1.5, 0.5, 2, 20),
                                     spongeOf(3), spongeOf(3, {30, 20, 45})}) {
    const std::vector<double> depths = depthsOf(View(solid, {0, 0, {60, 60}}));
    int hits = 0;
    for (int i = 0; i < 60 * 60; ++i) {
      hits += !std::isinf(depths[i]);
      if (i % 60 == 0 || i % 60 == 59 || i < 60 || i >= 59 * 60) EXPECT_TRUE(std::isinf(depths[i]));
    }
    EXPECT_GT(hits, 700) << solid.fractal << " " << solid.scale;
  }
}

TEST(Shapes, StayFiniteAtTheEndsOfTheirRanges) {
  const std::vector<Vec3> points = scatteredPoints(40);
  test::forEachSimdTarget([&] {
    for (SolidSettings solid :
         {boxOf(16, 0.01, 16, 100), boxOf(0, 1, 0, 100), boxOf(1, 0.01, 1, 100), boxOf(-1, 0.5, 1, 100),
          spongeOf(100000, {1, 2, 3}, 16), spongeOf(100000, {}, 1.1)}) {
      for (const bool insideOut : {false, true}) {
        solid.insideOut = insideOut;
        for (const FieldSample& sample : sampled(solid, points, false))
          ASSERT_TRUE(std::isfinite(sample.clearance + sample.trap)) << solid.fractal << " " << solid.scale;
      }
    }
  });
}

TEST(Shapes, RefuseAnUnknownName) { EXPECT_THROW(makeShape({.fractal = "teapot"}), Error); }

}  // namespace
}  // namespace mandelreel::solid
