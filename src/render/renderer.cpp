#include "render/renderer.h"

#include <fmt/format.h>

#include "color/shader/shader.h"
#include "media/develop.h"
#include "overlay/overlay.h"
#include "render/solid_frame.h"
#include "sampling/direct_frame.h"
#include "sampling/inverse_julia.h"
#include "sampling/plane_estimate.h"
#include "sampling/plane_renderer.h"
#include "sampling/probe.h"

namespace mandelreel {
namespace {

std::vector<Palette> loadPalettes(const Scene& scene, const PictureReader& readPicture) {
  std::vector<Palette> palettes;
  palettes.reserve(scene.palettes.size());
  for (const PaletteSource& source : scene.palettes) palettes.push_back(loadPalette(source, readPicture));
  return palettes;
}

}  // namespace

std::shared_ptr<OrbitCache> makeOrbitCache() { return std::make_shared<OrbitCache>(); }

struct Renderer::State {
  /// The picture of any kind of fractal, computed from nothing.
  Image draw(const FrameSpec& frame) {
    const Cancel& cancel = *options.context.cancel;
    if (frame.solid) return drawSolid(*timeline, frame, size, samples, palettes, cancel);
    if (!isEscapeTime(frame)) return drawInverseJulia(*timeline, frame, palettes, size, samples, cancel);
    return drawDirectly(plane, frame, size, samples);
  }

  Image finish(Image image, const FrameSpec& frame) {
    develop(image, static_cast<float>(frame.color.exposure), responseOf(frame, timeline->scene().video));
    overlay.draw(image, frame, frame.overlay.readout ? iterationsOf(frame) : 0);
    return image;
  }

  int64_t iterationsOf(const FrameSpec& frame) {
    return frame.plane ? plane.limitOf(*frame.plane) : solidIterations(frame, size);
  }

  std::vector<std::string> fractalWarnings() const;

  static bool isEscapeTime(const FrameSpec& frame) {
    return frame.plane && frame.plane->method == Method::Escape;
  }

  std::shared_ptr<const Timeline> timeline;
  RenderOptions options;
  Size size = options.size.value_or(timeline->scene().video.size);
  int samples = options.samples.value_or(timeline->scene().samples);
  std::vector<Palette> palettes = loadPalettes(timeline->scene(), options.readPicture);
  std::shared_ptr<OrbitCache> orbits = options.orbits ? options.orbits : makeOrbitCache();
  PlaneScene plane{*timeline, palettes, *orbits, options.context, options.survey};
  PlaneRenderer planeFrames{plane, size, samples};
  Overlay overlay{*timeline, size};
};

Renderer::Renderer(std::shared_ptr<const Timeline> timeline, RenderOptions options)
    : state_(new State{std::move(timeline), std::move(options)}) {
  if (const ColorSettings color = state_->timeline->at(0).color; color.shader) checkShader(color);
}
Renderer::~Renderer() = default;

Size Renderer::size() const { return state_->size; }

std::vector<std::string> Renderer::warnings() const {
  std::vector<std::string> warnings = state_->fractalWarnings();
  for (std::string& warning : state_->overlay.warnings()) warnings.push_back(std::move(warning));
  return warnings;
}

std::vector<std::string> Renderer::State::fractalWarnings() const {
  const FrameSpec first = timeline->at(0);
  if (first.solid) return solidWarnings(*timeline);
  if (!isEscapeTime(first)) return inverseJuliaWarnings(*timeline);
  for (const double time : probeTimes(*timeline, 32, 64)) {
    if (numberTypeOf(timeline->at(time).plane.value(), size) != NumberType::Multiprecision) continue;
    return {
        fmt::format("near {:.4g} s the view is too deep for doubles and the power is not whole, so every "
                    "sample is iterated "
                    "in multiprecision, which is very slow. Whole powers are fast at any depth",
                    time)};
  }
  return {};
}

std::function<Image()> Renderer::prepare(int64_t index) {
  State& state = *state_;
  FrameSpec frame = state.timeline->at(state.timeline->timeOf(index));
  if (!State::isEscapeTime(frame)) return [&state, frame] { return state.finish(state.draw(frame), frame); };
  return
      [&state, frame, rest = state.planeFrames.prepare(index, frame)] { return state.finish(rest(), frame); };
}

Image Renderer::at(double time) {
  const FrameSpec frame = state_->timeline->at(time);
  return state_->finish(state_->draw(frame), frame);
}

RawPicture Renderer::raw(double time, bool detailed) {
  const FrameSpec frame = state_->timeline->at(time);
  if (frame.solid) return rawSolid(frame, size(), *state_->options.context.cancel);
  return rawPlane(state_->plane, frame, size(), detailed);
}

int64_t Renderer::iterationsAt(double time) { return state_->iterationsOf(state_->timeline->at(time)); }

std::string Renderer::numberTypeAt(double time) const {
  const FrameSpec frame = state_->timeline->at(time);
  if (frame.solid) return solidNumberType(frame, size());
  if (!State::isEscapeTime(frame)) return nameOf(NumberType::Double);
  return nameOf(numberTypeOf(frame.plane.value(), size()));
}

std::vector<Renderer::Way> Renderer::ways() const {
  std::vector<Way> ways;
  if (!State::isEscapeTime(state_->timeline->at(0))) return ways;
  for (const Passage& passage : state_->planeFrames.passages()) {
    const char* tiled = passage.recolors
                            ? "from shared tiles, coloured anew for each frame, as the look moves"
                            : "from shared tiles";
    ways.push_back({passage.first, passage.end,
                    passage.isTiled() ? tiled : fmt::format("each by itself, as {}", passage.whyDirect)});
  }
  return ways;
}

WorkEstimate Renderer::estimate() {
  const Timeline& timeline = *state_->timeline;
  if (State::isEscapeTime(timeline.at(0))) return {state_->planeFrames.estimate()};
  const int64_t probes = std::min<int64_t>(timeline.frameCount(), 16);
  std::vector<double> times;
  std::vector<double> seconds;
  for (int64_t i = 0; i <= probes; ++i) {
    times.push_back(i == 0 ? 0 : timeline.duration() * i / probes);
    const FrameSpec frame = timeline.at(times.back());
    seconds.push_back((frame.solid ? solidSeconds : inverseJuliaSeconds)(frame, size(), state_->samples));
  }
  return {spreadOverFrames(timeline, times, seconds)};
}

}  // namespace mandelreel
