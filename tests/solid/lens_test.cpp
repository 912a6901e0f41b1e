#include "solid/lens.h"

#include "solid/probes.h"

namespace mandelreel::solid {
namespace {

TEST(LensCells, HaveTheDiscsCentreAndVariance) {
  for (const int count : {1, 3, 4, 9, 32, 500}) {
    const LensCells cells(count);
    Vec3 mean;
    double variance = cells.halfSide * cells.halfSide / 3;
    for (const auto [x, y] : cells.middles) {
      mean = mean + Vec3{x, y, 0} * (1.0 / count);
      variance += (x * x + y * y) / (2 * count);
      EXPECT_LT(std::hypot(x, y), 1.02);
    }
    expectNear(mean, {});
    EXPECT_NEAR(variance, 0.25, 1e-12);
  }
}

TEST(Lens, RaysMeetAtTheFocusAndPartAsDefocusSays) {
  for (const Projection projection : {Projection::Perspective, Projection::Equirect, Projection::Fisheye}) {
    const CameraSettings settings{
        .position = Vec3{-4, 1, 2}, .projection = projection, .aperture = 0.01, .focus = 3};
    Camera camera(settings, *makeShape({}), {0, 0, {200, 100}});
    const Ray middle = camera.ray(130, 25), axis = camera.ray(100, 50);
    const double toFocus =
        projection == Projection::Perspective ? 3 / dot(middle.direction, camera.forward()) : 3;
    camera.lookThrough({0.6, -0.8});
    const Ray rim = camera.ray(130, 25);
    EXPECT_NEAR(length(rim.origin - middle.origin), 0.03, 1e-12);
    expectNear(cross(middle.at(toFocus) - rim.origin, rim.direction), {});
    EXPECT_NEAR(camera.defocus(middle.direction, toFocus), 0, 1e-9);

    const Ray edge = camera.ray(100, 50);
    const double pixels = length(cross(axis.at(1) - edge.origin, edge.direction)) / camera.pixelAngle();
    EXPECT_NEAR(camera.defocus(axis.direction, 1), -pixels, 1e-3 * pixels);
  }
}

template <class Draw>
CellPicture blurred(Projection projection, const Draw& draw) {
  CellPicture picture({101, 99}, projection);
  for (int y = 0; y < 99; ++y)
    for (int x = 0; x < 101; ++x) picture.set(x, y, draw(x, y));
  picture.blur();
  return picture;
}

TEST(CellPicture, SpreadsAPointAsWidelyAsItsSquareAndKeepsItsLight) {
  test::forEachSimdTarget([] {
    const CellPicture picture = blurred(Projection::Perspective, [](int x, int y) -> CellPicture::Pixel {
      return {x == 47 && y == 40 ? 1.F : 0.F, 0.5F, 0, 1, -3.3F};
    });
    double light = 0, across = 0, down = 0;
    for (int y = 0; y < 99; ++y) {
      for (int x = 0; x < 101; ++x) {
        light += picture.at(x, y)[0];
        across += picture.at(x, y)[0] * std::pow(x - 47, 2);
        down += picture.at(x, y)[0] * std::pow(y - 40, 2);
      }
    }
    EXPECT_NEAR(light, 1, 1e-5);
    EXPECT_NEAR(across, 3.3 * 3.3 / 3, 1.0 / 6);  // what sampling a tent at whole pixels may add
    EXPECT_NEAR(down, across, 1e-4);
    EXPECT_NEAR(picture.at(100, 0)[1], 0.5, 1e-5);
  });
}

TEST(CellPicture, BlursWhatIsInFrontOverWhatIsSharpButNotWhatIsBehind) {
  const auto spill = [](float blur) {
    return blurred(Projection::Perspective,
                   [blur](int x, int) -> CellPicture::Pixel {
                     return {x < 50 ? 1.F : 0.F, 0, 0, 1, x < 50 ? blur : 0};
                   })
        .at(50, 50)[0];
  };
  test::forEachSimdTarget([&] {
    EXPECT_EQ(spill(4), 0);
    EXPECT_GT(spill(-4), 0.2);
  });
}

TEST(CellPicture, HasNoSeamIn360) {
  const auto draw = [](int x, int) -> CellPicture::Pixel { return {x == 100 ? 5.F : 0.F, 0, 0, 1, 2}; };
  const CellPicture picture = blurred(Projection::Equirect, draw);
  EXPECT_GT(picture.at(1, 49)[0], 0.5);
  EXPECT_NEAR(picture.at(1, 49)[0], picture.at(98, 49)[0], 1e-6);
  EXPECT_EQ(blurred(Projection::Perspective, draw).at(1, 49)[0], 0);
}

}  // namespace
}  // namespace mandelreel::solid
