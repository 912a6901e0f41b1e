#pragma once

#include <mutex>
#include <optional>

#include "color/colorist.h"
#include "sampling/rank_survey.h"
#include "sampling/survey.h"

namespace mandelreel {

/// A plane fractal's timeline with its `auto` values worked out: the source of samplers and shaders for every
/// way of drawing it. Safe on any thread.
class PlaneScene {
 public:
  PlaneScene(const Timeline& course, const std::vector<Palette>& colors, OrbitCache& orbits,
             const WorkContext& work, std::shared_ptr<const Survey> survey = nullptr)
      : timeline(course), context(work), palettes(colors), orbits_(orbits), survey_(std::move(survey)) {}

  /// For a view of the plane at another `radius`, which matters only to `auto`.
  int64_t limitOf(const std::optional<int64_t>& iterations, Wide radius);
  int64_t limitOf(const PlaneSpec& plane) { return limitOf(plane.iterations, plane.radius); }

  Sampler sampler(SamplerSetup setup) { return {std::move(setup), orbits_, context}; }
  /// Around the frame's centre.
  SamplerSetup setupOf(const FrameSpec& frame, Size size, ChannelSet channels);

  /// Equal for frames whose settings give a sample the same colour.
  Look lookOf(const FrameSpec& frame, Size size);
  std::shared_ptr<const ShadingCurve> curveAt(double time) { return survey().curveAt(time); }
  Fits fitsOf(const FrameSpec& frame);
  Colorist coloristOf(const FrameSpec& frame, Size size) {
    return {lookOf(frame, size), palettes, fitsOf(frame)};
  }

  const Timeline& timeline;
  const WorkContext& context;
  const std::vector<Palette>& palettes;

 private:
  const Survey& survey();
  std::vector<double> valuesInView(size_t source, double time);

  OrbitCache& orbits_;
  std::mutex surveyMutex_;
  std::shared_ptr<const Survey> survey_;
  RankSurvey ranks_{timeline, [this](size_t source, double time) { return valuesInView(source, time); }};
};

}  // namespace mandelreel
