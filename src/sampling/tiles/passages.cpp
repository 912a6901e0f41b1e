#include "sampling/tiles/passages.h"

#include <algorithm>
#include <bit>

#include "color/look.h"
#include "escape/wide_matrix.h"
#include "sampling/tiles/density.h"

namespace mandelreel {

namespace {

constexpr int64_t kFewestFrames = 8;
/// It does not go by the machine's memory, so that every machine decides alike.
constexpr double kMostTileBytes = 1e10;
// Costs in direct frames, as if samples were cheap, which they are near the surface.
constexpr double kFiltering = 0.1, kRecoloring = 0.25;

constexpr std::string_view kIsOff = "quality.reuse is off",
                           kFormulaMoves = "the formula changes from frame to frame",
                           kTooShort = "too few frames show the same place",
                           kOneSample = "the view rests, and its one sample is the pixel's centre",
                           kTooFast = "the view moves so fast that frames have little in common",
                           kTooLarge =
                               "a look that moves would need over 10 GB of samples at this size and quality";

/// The new samples that the move from one view to another needs, in direct frames.
double freshBetween(const PlaneSpec& from, const PlaneSpec& to) {
  const Density density(4);
  const double perOctave = density.finest() * density.finest() / 4;
  const PlaneSpec& wider = from.radius > to.radius ? from : to;
  const Matrix2 toScreen = wider.orientation().matrix().inverse();
  const Wide heights =
      WideMatrix{toScreen, 0}((to.center - from.center).toWide()).magnitude() / (wider.radius * 2);
  const double skew =
      std::log2((from.orientation().matrix().inverse() * to.orientation().matrix()).longest());
  return perOctave * (std::abs((to.radius / from.radius).log2()) + skew) +
         std::min(heights, Wide(1e9)).toDouble();
}

class PassagePlanner {
 public:
  PassagePlanner(const Timeline& timeline, Size size, int samples)
      : timeline_(timeline), size_(size), samples_(samples), density_(samples) {}

  /// Frames with one formula and no cut.
  void addSteady(int64_t first, int64_t end) {
    constexpr int64_t kMostLooks = 4096;
    if (end - first < kFewestFrames) return addDirect(first, end, kTooShort);
    const int64_t stride = std::max<int64_t>(4, timeline_.frameCount() / kMostLooks);
    FrameSpec last = frameAt(first);
    begin(first, stride, last);
    for (int64_t at = first; at < end - 1; at += stride) {
      const int64_t next = std::min(at + stride, end - 1);
      const FrameSpec frame = frameAt(next);
      const double fresh =
          freshBetween(last.plane.value(), frame.plane.value()) / static_cast<double>(next - at);
      if (fresh + kFiltering > 1) {
        close(at);
        addDirect(at, next == end - 1 ? end : next, kTooFast);
        begin(passages.back().end, stride, frame);
      } else {
        open_.fresh.push_back(static_cast<float>(fresh));
        note(frame);
      }
      last = frame;
    }
    close(end);
  }

  void addDirect(int64_t first, int64_t end, std::string_view why) {
    if (first == end) return;
    if (!passages.empty() && !passages.back().isTiled() &&
        (passages.back().whyDirect == why || end - first < kFewestFrames)) {
      passages.back().end = end;
    } else {
      passages.push_back({first, end, why});
    }
  }

  std::vector<Passage> passages;

 private:
  FrameSpec frameAt(int64_t index) const {
    FrameSpec frame = timeline_.at(timeline_.timeOf(index));
    frame.color.exposure = 1;  // which comes after the tiles
    return frame;
  }

  void begin(int64_t first, int64_t stride, const FrameSpec& frame) {
    open_ = {.first = first, .whyDirect = {}, .colors = {frame.color}, .stride = stride};
    opening_ = frame.plane.value();
    note(frame);
  }

  void note(const FrameSpec& frame) {
    const PlaneSpec& plane = frame.plane.value();
    const LookNeeds needs(frame.color);
    open_.channels |= needs.channels;
    open_.iterations = std::max(open_.iterations, plane.iterations);
    open_.stretchMoves |= plane.stretch != opening_.stretch ||
                          (plane.stretch.factor != 1 && plane.rotation != opening_.rotation);
    if (frame.color != open_.colors.back()) open_.colors.push_back(frame.color);
    open_.recolors |=
        open_.colors.size() > 1 || plane.iterations != opening_.iterations || needs.moment ||
        !needs.rankedSources.empty() || (needs.zoom && plane.radius != opening_.radius) ||
        ((needs.turn || needs.zoom) && plane.orientation().matrix() != opening_.orientation().matrix());
  }

  double bytesHeld(bool leads) const {
    // Two levels at once, and the tiles that reach over the picture's edge.
    const double levels = 1 + std::exp2(2 * (leads ? Density::kLead : 0)) / 4;
    const double texels =
        levels * 1.1 * density_.finest() * density_.finest() * static_cast<double>(size_.area());
    const int sample = 8 + 4 * std::popcount(open_.channels.bits());
    return texels * ((needsFullFloats(timeline_.scene().video) ? 16 : 8) +
                     (open_.recolors ? density_.passes * sample : 0));
  }

  void close(int64_t end) {
    constexpr size_t kMostColors = 32;
    const auto frames = static_cast<double>(end - open_.first);
    double cost = 2 + frames * (kFiltering + (open_.recolors ? kRecoloring : 0));
    for (const float fresh : open_.fresh) cost += fresh * static_cast<double>(open_.stride);
    if (frames < kFewestFrames || cost > frames)
      return addDirect(open_.first, end, frames < kFewestFrames ? kTooShort : kTooFast);
    if (open_.recolors && bytesHeld(false) > kMostTileBytes) return addDirect(open_.first, end, kTooLarge);
    open_.leads = bytesHeld(true) <= kMostTileBytes;
    if (samples_ == 1 && std::ranges::count(open_.fresh, 0.F) == std::ssize(open_.fresh))
      return addDirect(open_.first, end, kOneSample);
    if (const size_t count = open_.colors.size(); count > kMostColors) {
      for (size_t i = 1; i < kMostColors; ++i)
        open_.colors[i] = open_.colors[i * (count - 1) / (kMostColors - 1)];
      open_.colors.resize(kMostColors);
    }
    open_.end = end;
    passages.push_back(std::move(open_));
  }

  const Timeline& timeline_;
  Size size_;
  int samples_;
  Density density_;
  Passage open_;
  PlaneSpec opening_;
};

}  // namespace

bool needsFullFloats(const VideoSettings& video) { return video.bitDepth > 8 || video.hdr != Hdr::None; }

std::vector<Passage> planPassages(const Timeline& timeline, Size size, int samples) {
  const int64_t frames = timeline.frameCount();
  if (!timeline.scene().reuse) return {{0, frames, kIsOff}};
  const std::vector<double> cuts = timeline.cuts();
  const bool isAllSteady = timeline.formulaIsSteady(0, timeline.duration());
  PassagePlanner planner(timeline, size, samples);
  auto cut = cuts.begin();
  for (int64_t first = 0, i = 1; i <= frames; ++i) {
    const double before = timeline.timeOf(i - 1), now = timeline.timeOf(i);
    while (cut != cuts.end() && *cut <= before) ++cut;
    const bool isSteady = isAllSteady || timeline.formulaIsSteady(before, now);
    if (i < frames && isSteady && (cut == cuts.end() || *cut > now)) continue;
    if (i - first == 1 && !isSteady) {
      planner.addDirect(first, i, kFormulaMoves);
    } else {
      planner.addSteady(first, i);
    }
    first = i;
  }
  return std::move(planner.passages);
}

const Passage* passageOf(const std::vector<Passage>& passages, int64_t frame) {
  const auto found = std::ranges::upper_bound(passages, frame, {}, &Passage::end);
  return found != passages.end() && found->first <= frame ? &*found : nullptr;
}

}  // namespace mandelreel
