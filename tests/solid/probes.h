#pragma once

#include <gtest/gtest.h>

#include <random>

#include "solid/tile.h"
#include "support/simd_targets.h"

namespace mandelreel::solid {

inline std::vector<Vec3> scatteredPoints(double reach) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> place(-reach, reach);
  std::vector<Vec3> points(701);
  for (Vec3& point : points) point = {place(random), place(random), place(random)};
  return points;
}

inline std::vector<FieldSample> sampled(const SolidSettings& settings, const std::vector<Vec3>& points,
                                        bool doubles) {
  return Kernels(*makeShape(settings), doubles).sample(points);
}

inline std::vector<double> depthsOf(const View& view) { return tileDepths(view, {0, 0, view.camera.size()}); }

inline void expectNear(Vec3 got, Vec3 wanted) {
  EXPECT_LT(length(got - wanted), 1e-9) << got.x << " " << got.y << " " << got.z;
}

}  // namespace mandelreel::solid
