#include "sampling/zoom_map/stretch.h"

#include <algorithm>
#include <utility>

#include "color/shader.h"

namespace mandelreel {
namespace {

constexpr int64_t kFewestFrames = 8;

/// At about 13 bytes each, this keeps a render at 4 samples under 2 GB in 1080p and 6 GB in 4K. It does not
/// go by the machine's memory, so that every machine decides alike.
double mostSamplesHeld(double frameSamples) { return std::clamp(10 * frameSamples, 1.1e8, 3.2e8); }

struct Run {
  int64_t first = 0, end = 0;
  DecimalComplex point;
};

/// The frames about each fixed point.
std::vector<Run> runsOf(const Timeline& timeline) {
  const double rate = timeline.scene().video.fps.perSecond();
  const auto frames = static_cast<double>(timeline.frameCount());
  std::vector<Run> runs;
  for (const FixedPointSpan& span : timeline.fixedPointSpans()) {
    const auto first =
        std::max(runs.empty() ? 0 : runs.back().end,
                 static_cast<int64_t>(std::clamp(std::ceil(span.start * rate - 1e-6), 0.0, frames)));
    const auto end = static_cast<int64_t>(std::clamp(std::floor(span.end * rate + 1e-6) + 1, 0.0, frames));
    if (first < end) runs.push_back({first, end, span.point});
  }
  return runs;
}

/// Cuts a run wherever the formula changes.
std::vector<Run> steadyParts(const Timeline& timeline, const Run& run) {
  if (timeline.formulaIsSteady(timeline.timeOf(run.first), timeline.timeOf(run.end - 1))) return {run};
  std::vector<Run> parts;
  for (int64_t first = run.first, i = first + 1; i <= run.end; ++i) {
    if (i < run.end && timeline.formulaIsSteady(timeline.timeOf(i - 1), timeline.timeOf(i))) continue;
    if (i - first >= kFewestFrames) parts.push_back({first, i, run.point});
    first = i;
  }
  return parts;
}

std::optional<MapStretch> stretchIfItPays(const Timeline& timeline, const Run& run, Size size, int samples) {
  const int64_t frames = run.end - run.first;
  if (frames < kFewestFrames) return std::nullopt;
  double travel = 0;
  int64_t deepest = run.first;
  double last = timeline.radiusAt(timeline.timeOf(run.first)).log2();
  double lowest = last;
  for (int64_t i = run.first + 1; i < run.end; ++i) {
    const double logRadius = timeline.radiusAt(timeline.timeOf(i)).log2();
    travel += std::abs(logRadius - std::exchange(last, logRadius)) * std::numbers::ln2;
    if (logRadius < lowest) deepest = i;
    lowest = std::min(lowest, logRadius);
  }

  const FrameSpec frame = timeline.at(timeline.timeOf(deepest));
  const PlaneSpec& plane = frame.plane.value();
  const WideComplex offset = (run.point - plane.center).toWide() * (Wide(1) / View(plane, size).spacing);
  const double halfDiagonal = std::hypot(size.width, size.height) / 2;
  if (offset.magnitude() > Wide(4 * halfDiagonal)) return std::nullopt;
  MapStretch stretch{run.first,
                     run.end,
                     plane.formula,
                     run.point,
                     {offset.re.toDouble(), offset.im.toDouble()},
                     anchorAt(timeline, plane, frame.time),
                     plane.iterations,
                     false,
                     false,
                     MapLayout(halfDiagonal + offset.magnitude().toDouble() + 1, samples)};

  constexpr int64_t kLooks = 64;
  for (int64_t i = 0; i <= kLooks; ++i) {
    FrameSpec other = timeline.at(timeline.timeOf(run.first + (frames - 1) * i / kLooks));
    other.color.exposure = frame.color.exposure;
    stretch.iterations = std::max(stretch.iterations, other.plane->iterations);
    stretch.slopes |= Shader::needsSlopes(other.color);
    stretch.recolored |= other.color != frame.color || other.plane->iterations != plane.iterations ||
                         (coloringOf(other.color.mode).outlinesSet && other.plane->radius != plane.radius) ||
                         (other.color.relief != 0 && other.plane->rotation != plane.rotation);
  }

  // In direct frames. Drawing from the map is charged as if samples were cheap, which they are near the
  // surface.
  const double held = stretch.layout.samplesHeld();
  const double frameSamples = static_cast<double>(size.area()) * samples;
  const double filling = (held + travel * stretch.layout.samplesPerNeper()) / frameSamples;
  const double drawing = static_cast<double>(frames) * (stretch.recolored ? 0.4 : 0.15);
  if (held * (stretch.slopes ? 1.6 : 1) > mostSamplesHeld(frameSamples) ||
      filling + drawing > static_cast<double>(frames))
    return std::nullopt;
  return stretch;
}

}  // namespace

std::vector<MapStretch> findMapStretches(const Timeline& timeline, Size size, int samples) {
  std::vector<MapStretch> stretches;
  for (const Run& run : runsOf(timeline)) {
    for (const Run& part : steadyParts(timeline, run)) {
      if (auto stretch = stretchIfItPays(timeline, part, size, samples))
        stretches.push_back(std::move(*stretch));
    }
  }
  return stretches;
}

const MapStretch* stretchOf(const std::vector<MapStretch>& stretches, int64_t frame) {
  const auto found = std::ranges::upper_bound(stretches, frame, {}, &MapStretch::end);
  return found != stretches.end() && found->first <= frame ? &*found : nullptr;
}

}  // namespace mandelreel
