#include <gtest/gtest.h>

#include <numbers>

#include "solid/cut_faces.h"
#include "solid/film.h"
#include "solid/probes.h"
#include "solid/volume.h"

namespace mandelreel::solid {
namespace {

using std::numbers::pi;

struct PlainOrbit {
  bool escaped = false;
  double estimate = 0;
};

/// The formula as it is defined, with the library's trigonometry.
PlainOrbit plainOrbit(const SolidSettings& bulb, Vec3 point) {
  const double n = bulb.power;
  Vec3 v = point;
  double slope = 1;
  const bool julia = bulb.fractal == "juliabulb";
  for (int k = julia ? 0 : 1;; ++k) {
    const double r = length(v);
    if (r > bulb.bailout.value_or(0)) return {true, 0.5 * r * std::log(r) / slope};
    if (k == bulb.iterations) return {};
    const double theta = n * std::acos(v.z / r);
    const double phi = n * std::atan2(v.y, v.x);
    slope = n * std::pow(r, n - 1) * slope + 1;
    v = Vec3{std::sin(theta) * std::cos(phi), std::sin(theta) * std::sin(phi), std::cos(theta)} *
            std::pow(r, n) +
        (julia ? bulb.c : point);
  }
}

TEST(Field, AgreesWithTheDefinitionOnWhatEscapes) {
  const std::vector<Vec3> points = scatteredPoints(0.9);
  test::forEachSimdTarget([&] {
    for (const double power : {1.4, 2.0, 3.7, 5.0, 8.0, 40.5}) {
      for (const bool julia : {false, true}) {
        const SolidSettings bulb{
            .fractal = julia ? "juliabulb" : "mandelbulb", .power = power, .iterations = 9, .bailout = 1000};
        const auto floats = sampled(bulb, points, false);
        const auto doubles = sampled(bulb, points, true);
        int wrong = 0;
        for (size_t i = 0; i < points.size(); ++i) {
          const bool escaped = plainOrbit(bulb, points[i]).escaped;
          wrong += escaped != (floats[i].clearance > 0) || escaped != (doubles[i].clearance > 0);
        }
        EXPECT_LE(wrong, 2) << "power " << power << (julia ? ", julia" : "");
      }
    }
  });
}

TEST(Field, GivesTheUsualDistanceEstimateToFullPrecision) {
  const std::vector<Vec3> points = scatteredPoints(1.1);
  test::forEachSimdTarget([&] {
    for (const double power : {3.7, 7.0}) {
      const SolidSettings bulb{.power = power, .iterations = 60, .bailout = 2};
      const auto floats = sampled(bulb, points, false);
      const auto doubles = sampled(bulb, points, true);
      int compared = 0;
      for (size_t i = 0; i < points.size(); ++i) {
        const double estimate = plainOrbit(bulb, points[i]).estimate;
        if (estimate < 0.01 || estimate > 0.3) continue;
        ++compared;
        EXPECT_NEAR(doubles[i].clearance, estimate, 1e-13);
        EXPECT_NEAR(floats[i].clearance, estimate, 2e-5);
      }
      EXPECT_GT(compared, 200);
    }
  });
}

TEST(Field, DoesNotJumpAtAWholePower) {
  std::vector<Vec3> points = scatteredPoints(1.2);
  points.insert(points.end(), {{0, 0, 0}, {0, 0, 1.2}, {0, 0, -1.3}, {-1.3, 0, 0}});
  for (const double power : {2.0, 3.0, 8.0}) {
    const auto whole = sampled({.power = power}, points, true);
    for (const double nudge : {-1e-10, 1e-10}) {
      const auto near = sampled({.power = power + nudge}, points, true);
      for (size_t i = 0; i < points.size(); ++i)
        EXPECT_NEAR(near[i].clearance, whole[i].clearance, 1e-5) << i;
    }
  }
}

// With c = 0, a Juliabulb is the unit ball at any power.
SolidSettings ball(double power, Vec3 position) {
  return {
      .fractal = "juliabulb", .power = power, .c = {}, .iterations = 200, .camera = {.position = position}};
}

double distanceToBall(const Ray& ray, double side) {
  const double middle = -dot(ray.origin, ray.direction);
  return middle + side * std::sqrt(1 - dot(ray.at(middle), ray.at(middle)));
}

TEST(Surface, OfTheUnitBallIsWhereGeometryPutsIt) {
  test::forEachSimdTarget([] {
    for (const double power : {1.4, 8.0}) {
      const View view(ball(power, {1, -3, 1}), {0, 0, {67, 45}});
      const std::vector<double> depths = depthsOf(view);
      for (int i = 0; i < 67 * 45; ++i) {
        const int row = i / 67;
        const Ray ray = view.camera.ray(i % 67 + 0.5, row + 0.5);
        const double closest = length(cross(ray.origin, ray.direction));
        const double pixel = 3.3 * view.camera.pixelAngle();
        if (closest < 0.8) EXPECT_NEAR(depths[i], distanceToBall(ray, -1), 2.5 * pixel);
        if (closest > 1 + 2 * pixel) EXPECT_TRUE(std::isinf(depths[i]));
      }
    }
  });
}

TEST(Surface, StaysSharpPastThePrecisionOfFloats) {
  const Vec3 bearing = normalized({0.3, -0.8, 0.5});
  const View view(ball(3.7, bearing * (1 + 1e-9)), {0, 0, {64, 64}});
  EXPECT_TRUE(view.doubles);
  EXPECT_NEAR(depthsOf(view)[32 * 64 + 32], 1e-9, 3e-11);
  EXPECT_FALSE(View(ball(3.7, bearing * 1.2), {0, 0, {1920, 1080}}).doubles);
}

TEST(Surface, InsideOutIsTheFirstPointThatEscapes) {
  SolidSettings bulb = ball(2.5, {0.3, 0.2, -0.4});
  bulb.insideOut = true;
  bulb.camera.projection = Projection::Equirect;
  test::forEachSimdTarget([&] {
    const View view(bulb, {0, 0, {90, 45}});
    const std::vector<double> depths = depthsOf(view);
    for (int i = 0; i < 90 * 45; i += 7) {
      const int row = i / 90;
      EXPECT_NEAR(depths[i], distanceToBall(view.camera.ray(i % 90 + 0.5, row + 0.5), 1), 0.015);
    }
  });
}

TEST(Surface, HasNoHolesAtLowOrFractionalPowers) {
  for (const double power : {1.4, 2.5}) {
    const SolidSettings bulb{.power = power, .iterations = 20, .bailout = 256};
    const View view(bulb, {0, 0, {200, 200}});
    const std::vector<double> depths = tileDepths(view, {80, 80, {40, 40}});
    int overstepped = 0;
    int solid = 0;
    for (int i = 0; i < 1600; i += 13) {
      const int row = i / 40;
      const Ray ray = view.camera.ray(80.5 + i % 40, 80.5 + row);
      const Cone stretch = view.clipped(ray, 0);
      double t = std::max(stretch.start, view.camera.targetDistance() - 1.6);
      while (t < stretch.end && plainOrbit(bulb, ray.at(t)).escaped) t += 0.004;
      solid += t < stretch.end;
      overstepped += t < stretch.end && depths[i] > t + 0.01;
    }
    EXPECT_GT(solid, 50);
    EXPECT_LE(overstepped, 1) << power;
  }
}

TEST(Camera, FramesTheWholeBulbThroughASweep) {
  for (const double power : {1.1, 1.4, 1.7, 2.0, 2.3, 3.0, 8.0, 30.0}) {
    for (int variant = 0; variant < 4; ++variant) {
      SolidSettings bulb{
          .fractal = variant == 3 ? "juliabulb" : "mandelbulb", .power = power, .c = {0.1, 0.05, -0.1}};
      bulb.camera.orbit = 110.0 * variant;
      if (variant == 2) bulb.iterations = 7;
      const Size size = variant == 1 ? Size{48, 80} : Size{80, 48};
      const std::vector<double> depths = depthsOf(View(bulb, {0, 0, size}));
      int hits = 0;
      int onBorder = 0;
      for (int i = 0; i < 80 * 48; ++i) {
        const int x = i % size.width;
        const int y = i / size.width;
        hits += !std::isinf(depths[i]);
        onBorder +=
            !std::isinf(depths[i]) && (x == 0 || y == 0 || x == size.width - 1 || y == size.height - 1);
      }
      EXPECT_EQ(onBorder, 0) << power << " " << variant;
      if (power > 1.2) EXPECT_GT(hits, 100) << power << " " << variant;
    }
  }
}

Camera cameraWith(CameraSettings settings, Size size, double side = 0) {
  settings.position = {-2, 0, 0};
  return {settings, *makeShape({}), {0, 0, size, side}};
}

TEST(Camera, PerspectiveOrbitAndRoll) {
  expectNear(cameraWith({.fov = 90}, {200, 100}).ray(150, 0).direction, normalized({1, -1, 1}));
  expectNear(cameraWith({.orbit = 90}, {200, 100}).position(), {0, -2, 0});
  expectNear(cameraWith({.roll = 90}, {200, 100}).right(), {0, 0, -1});
  EXPECT_NEAR(length(cameraWith({.up = {1, 0, 0}}, {200, 100}).ray(3, 4).direction), 1, 1e-12);
}

TEST(Camera, EquirectHasNoSeamAndTruePoles) {
  const Camera camera = cameraWith({.projection = Projection::Equirect}, {200, 100}, 1);
  expectNear(camera.ray(100, 50).direction, {1, 0, 0});
  expectNear(camera.ray(150, 50).direction, {0, -1, 0});
  expectNear(camera.ray(0, 30).direction, camera.ray(200, 30).direction);
  expectNear(camera.ray(0, 30).origin, camera.ray(200, 30).origin);
  expectNear(camera.ray(17, 0).direction, {0, 0, 1});
  expectNear(camera.ray(17, 100).origin, camera.position());
}

TEST(Camera, FisheyeFillsACircle) {
  const Camera camera = cameraWith({.fov = 180, .projection = Projection::Fisheye}, {100, 100});
  expectNear(camera.ray(50, 0).direction, {0, 0, 1});
  expectNear(camera.ray(75, 50).direction, {std::cos(pi / 4), -std::sin(pi / 4), 0});
  EXPECT_EQ(camera.coverage(5, 5), 0);
}

TEST(Camera, EyesConvergeOnTheTargetAndTurnWithTheHead) {
  const Ray left = cameraWith({.eyeRatio = 0.1}, {100, 100}, -1).ray(50, 50);
  expectNear(left.origin, {-2, 0.1, 0});
  expectNear(left.at(length(left.origin)), {});
  const Camera all = cameraWith({.projection = Projection::Equirect, .eyeSeparation = 0.5}, {200, 100}, -1);
  expectNear(all.ray(100, 50).origin, {-2, 0.25, 0});
  expectNear(all.ray(0, 50).origin, {-2, -0.25, 0});
}

/// From the centre of the unit ball, against a fine sum of the same density.
void expectTrueAbsorption(double power, int iterations, const CloudForm& form) {
  Cloud cloud;
  static_cast<CloudForm&>(cloud) = form;
  SCOPED_TRACE(power);
  SolidSettings bulb = ball(power, {});
  bulb.insideOut = true;
  bulb.iterations = iterations;
  std::get<0>(cloud.colors).assign(Cloud::kColors, 1023 << 20);
  std::vector<Vec3> line(20000);
  for (size_t i = 0; i < line.size(); ++i) line[i] = Vec3{0.6, 0, 0.8} * (1e-4 * i);
  double depth = 0;
  for (const FieldSample& sample : sampled(bulb, line, true))
    depth +=
        0.1 * cloud.density / std::pow(1 + std::max(-sample.clearance, 12 * sample.clearance) / 0.001, 2);

  // Rays that start at different places have their samples at different depths in the layer.
  std::vector<Cone> cones(50);
  for (size_t i = 0; i < cones.size(); ++i) cones[i] = {{{}, {0.6, 0, 0.8}}, 0.013 * i, 2};
  test::forEachSimdTarget([&] {
    const std::vector<CloudResult> results = Kernels(*makeShape(bulb), false).gather(cones, cloud);
    // A steady bias only thickens the fog; a spread between the rays would show as slices.
    const auto [darkest, clearest] = std::ranges::minmax(results, {}, &CloudResult::transmittance);
    EXPECT_LT(clearest.transmittance - darkest.transmittance, 0.01);
    for (const CloudResult& result : results) {
      EXPECT_NEAR(-std::log(result.transmittance), depth, 0.05 * depth);
      EXPECT_NEAR(result.light.r, 1 - result.transmittance, 1e-4);
      EXPECT_EQ(result.light.g, 0);
    }
  });
}

TEST(Volume, AbsorbsAsTheIntegralOfItsDensitySays) {
  expectTrueAbsorption(8, 3, {.thickness = 0.001, .density = 0.1});
  expectTrueAbsorption(2, 9, {.thickness = 0.001, .density = 0.03, .stride = 1.8, .boldness = 3});
}

View birthAt(double power, Size size) {
  return {{.power = power,
           .style = SolidStyle::Volume,
           .insideOut = true,
           .camera = {.position = Vec3{}, .target = {1, 0, 0}, .projection = Projection::Equirect}},
          {0, 0, size}};
}

TEST(Volume, LongStepsFindWhatShortOnesDoInARealBulb) {
  for (const double power : {1.4, 2.4, 6.0}) {
    const View exact = birthAt(power, {10, 6});
    const CloudForm& fog = exact.shape->cloud;
    std::vector<Cone> cones;
    std::vector<double> passing;
    for (int pixel = 0; pixel < 60; ++pixel) {
      const Ray ray = gridOf(exact.camera, {0, 0, {10, 6}, 0.13, 0.21}).at(pixel % 10, pixel / 10);
      cones.push_back({ray, 0, 1.5 * exact.shape->extent});
      std::vector<Vec3> line(6000);
      for (size_t i = 0; i < line.size(); ++i) line[i] = ray.at(fog.thickness / 4 * i);
      double depth = 0;
      for (const FieldSample& sample : Kernels(*exact.shape, true).sample(line))
        depth += fog.density / 4 /
                 std::pow(1 + std::max(-sample.clearance, 12 * sample.clearance) / fog.thickness, 2);
      passing.push_back(std::exp(-depth));
    }
    test::forEachSimdTarget([&] {
      const View view = birthAt(power, {10, 6});
      const auto results = Kernels(*view.shape, false).gather(cones, Paint(view, {Rgb{}}).cloud);
      double squares = 0;
      for (size_t i = 0; i < cones.size(); ++i) squares += std::pow(results[i].transmittance - passing[i], 2);
      EXPECT_LT(std::sqrt(squares / cones.size()), 0.006) << power;
    });
  }
}

TEST(Volume, ARayIsTheSameAloneAndAmongFarLongerOnes) {
  test::forEachSimdTarget([] {
    const View view({.fractal = "menger", .scale = 3, .style = SolidStyle::Volume}, {0, 0, {8, 8}});
    Cloud fine = Paint(view, {{1, 1, 1}}).cloud;
    fine.thickness = 1e-5;
    std::vector<Cone> cones(48, {{{1.001, 0.99, -1}, {0, 0, 1}}, 0, 2});
    cones[0] = {{{1.01, 0.9, 0.9}, {1, 0, 0}}, 0, 0.1};
    Kernels kernels(*view.shape, false);
    const CloudResult alone = kernels.gather({cones.data(), 1}, fine)[0],
                      among = kernels.gather(cones, fine)[0];
    EXPECT_EQ(among.transmittance, alone.transmittance);
    EXPECT_EQ(among.distance, alone.distance);
  });
}

TEST(Volume, SharesRaysNearThePoleAndKeepsThePicture) {
  const View view = birthAt(1.8, {4096, 2048});
  const Paint paint(view, {{1, 0.5F, 0.1F}, {0.1F, 0.3F, 1}});
  const Tile tile{700, 100, {128, 96}};
  const TileRays rays(gridOf(view.camera, tile), tile, blocksOf(tile));
  Kernels sharing(*view.shape, false), tracing(*view.shape, false);
  const std::vector<Shown> shared = volumeLight(view, paint, tile, sharing);
  const std::vector<Shown> traced = fogAlong(view, paint, rays.rays, tracing);
  EXPECT_LT(sharing.steps(), tracing.steps() / 2);
  double squares = 0;
  for (size_t i = 0; i < traced.size(); ++i)
    squares += std::pow(255 * (std::sqrt(traced[i].light.r) - std::sqrt(shared[rays.pixels[i]].light.r)), 2);
  EXPECT_LT(std::sqrt(squares / traced.size()), 0.6);
}

/// The first cut that shows is where v₂ has y = 0 and x < 0, so the gradient of that y is its normal.
TEST(CutFaces, AreWholeAndHaveTheNormalOfTheCut) {
  const double n = 1.6;
  const auto second = [n](Vec3 v) {
    const double theta = n * std::acos(v.z / length(v)), phi = n * std::atan2(v.y, v.x);
    return std::pow(length(v), n) * std::sin(theta) * std::sin(phi) + v.y;
  };
  test::forEachSimdTarget([&] {
    const View view({.power = n, .camera = {.position = Vec3{2.5, -2.5, 1.6}, .fov = 25, .orbit = -110}},
                    {0, 0, {960, 720}});
    const Tile patch{570, 280, {64, 48}};
    Kernels kernels(*view.shape, false);
    const TileRays tile(gridOf(view.camera, patch), patch, sortBlocks(view, patch, kernels).near);
    const std::vector<Sighting> hits = findSurface(view, tile, kernels);
    size_t right = 0;
    for (const CutFace& face : findCutFaces(view, tile.rays, hits, kernels)) {
      const Vec3 point = tile.rays[face.hit].at(hits[face.hit].distance);
      const auto rise = [&](Vec3 way) { return second(point + way * 1e-6) - second(point - way * 1e-6); };
      const Vec3 gradient = normalized({rise({1, 0, 0}), rise({0, 1, 0}), rise({0, 0, 1})});
      const Vec3 normal = face.normal.value_or(Vec3{});
      right += std::abs(dot(normal, gradient)) > 0.995 && dot(normal, tile.rays[face.hit].direction) < 0;
    }
    EXPECT_GT(right, 0.995 * patch.size.area());
  });
}

TEST(Film, IsUndoneInVectorsAsOneAtATime) {
  test::forEachSimdTarget([] {
    std::vector<float> values(151);
    for (size_t i = 0; i < values.size(); ++i) values[i] = 0.009F * i;
    undoFilm(values);
    for (size_t i = 0; i < values.size(); ++i) EXPECT_EQ(values[i], lightBehindFilm(0.009F * i)) << i;
  });
}

double meanLight(const SolidSettings& bulb) {
  const View view(bulb, {0, 0, {48, 48}});
  Kernels kernels(*view.shape, view.doubles);
  const std::vector<Shown> sums = tileLight(view, {view, {{0.4F, 0.4F, 0.4F}}}, {0, 0, {48, 48}}, kernels);
  double sum = 0;
  for (const Shown& shown : sums) sum += shown.light.g;
  return sum / sums.size();
}

TEST(Lighting, ShadowsAndOcclusionDarkenTheBulbButNotABall) {
  const auto share = [](SolidSettings bulb, double LightSettings::*effect) {
    const double with = meanLight(bulb);
    bulb.light.*effect = 0;
    return with / meanLight(bulb);
  };
  for (const auto effect : {&LightSettings::shadows, &LightSettings::occlusion}) {
    EXPECT_LT(share({}, effect), 0.95);
    EXPECT_GT(share(ball(8, {0, -3, 0}), effect), 0.96);
  }
}

TEST(Lighting, ThickFogHidesEverything) {
  EXPECT_NEAR(meanLight({.air = {.glow = 0, .fog = 100, .fogColor = Rgb{0, 0.5F, 0}}}), 0.5, 1e-4);
}

}  // namespace
}  // namespace mandelreel::solid
