// The camera's real pose, as `plan` gives it to a compositor.
#include <gmock/gmock.h>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "core/vec3.h"
#include "support/running_program.h"
#include "support/scratch_folder.h"

namespace mandelreel::test::poses {
namespace {

struct Pose {
  Vec3 position, forward, right, up;
};

std::vector<Pose> posesOf(const std::string& scene) {
  const ScratchFolder folder;
  folder.write("scene.yaml", "fractal: mandelbulb\nvideo: {size: 64x64, fps: 30}\n" + scene);
  RunningProgram plan(folder.path(), {"plan", "scene.yaml"});
  std::vector<Pose> poses;
  for (std::string line; !(line = plan.nextLine()).empty();) {
    const nlohmann::json world = nlohmann::json::parse(line).at("camera").at("world");
    const auto vector = [&](const char* name) {
      return Vec3{world[name][0], world[name][1], world[name][2]};
    };
    poses.push_back({vector("position"), vector("forward"), vector("right"), vector("up")});
  }
  EXPECT_EQ(plan.wait().status, 0);
  return poses;
}

TEST(CameraPlan, TellsThePoseAfterTheOrbit) {
  const Pose pose = posesOf("camera: {position: [3, 0, 0], orbit: 90}").at(0);
  EXPECT_LT(length(pose.position - Vec3{0, 3, 0}), 1e-6);
  EXPECT_LT(length(pose.forward - Vec3{0, -1, 0}), 1e-6);
  EXPECT_LT(length(pose.right - Vec3{-1, 0, 0}), 1e-6);
  EXPECT_LT(length(pose.up - Vec3{0, 0, 1}), 1e-6);
}

TEST(CameraPlan, NeverSnapsRoundOverAPole) {
  for (const auto& [from, keys] : std::vector<std::pair<std::string, std::string>>{
           {"[2, 0, 3]", "{time: 4, camera: {position: [-2, 0, 3]}}"},
           {"[2, 0.01, -3]", "{time: 4.01, camera: {position: [-2, 0.01, -3]}}"},
           {"[2, 1, 3]", "{time: 3, camera: {position: [0, 0, 3]}}, {time: 4, power: 7}"},
           {"[0, 0, 3]", "{time: 3, camera: {position: [-1, 2, 3]}}"}}) {
    SCOPED_TRACE(keys);
    const std::vector<Pose> poses =
        posesOf(fmt::format("camera: {{position: {}}}\nkeyframes: [{}]", from, keys));
    ASSERT_GE(poses.size(), 90);
    double fastest = 0;
    for (size_t i = 1; i < poses.size(); ++i) {
      fastest = std::max(fastest, length(poses[i].right - poses[i - 1].right));
      EXPECT_LT(length(poses[i].forward + normalized(poses[i].position)), 1e-5) << "it looks at its target";
      EXPECT_NEAR(dot(poses[i].forward, poses[i].right), 0, 1e-5);
    }
    EXPECT_LT(fastest, 0.21) << "a whole turn a second, in radians a frame";
  }
}

}  // namespace
}  // namespace mandelreel::test::poses
