#pragma once

#include <mutex>
#include <optional>

#include "color/shader.h"
#include "sampling/survey.h"

namespace mandelreel {

/// A plane fractal's timeline with its `auto` values worked out: the source of samplers and shaders for every
/// way of drawing it. Safe on any thread.
class PlaneScene {
 public:
  PlaneScene(const Timeline& course, const std::vector<Palette>& palettes, OrbitCache& orbits,
             const WorkContext& work, std::shared_ptr<const Survey> survey = nullptr)
      : timeline(course), context(work), palettes_(palettes), orbits_(orbits), survey_(std::move(survey)) {}

  /// For a view of the plane at another `radius`, which matters only to `auto`.
  int64_t limitOf(const std::optional<int64_t>& iterations, Wide radius);
  int64_t limitOf(const PlaneSpec& plane) { return limitOf(plane.iterations, plane.radius); }

  Sampler sampler(SamplerSetup setup) { return {std::move(setup), orbits_, context}; }
  /// Around the frame's centre.
  Sampler samplerOf(const FrameSpec& frame, Size size, bool slopes);

  /// Equal for frames that give a sample the same colour, the size of a pixel aside.
  Look lookOf(const FrameSpec& frame);
  Shader shaderOf(const Look& look);

  const Timeline& timeline;
  const WorkContext& context;

 private:
  const Survey& survey();

  const std::vector<Palette>& palettes_;
  OrbitCache& orbits_;
  std::mutex surveyMutex_;
  std::shared_ptr<const Survey> survey_;
};

}  // namespace mandelreel
