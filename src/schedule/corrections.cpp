#include "schedule/corrections.h"

#include <algorithm>
#include <array>
#include <set>

#include "core/files.h"
#include "core/text.h"
#include "media/sound_levels.h"
#include "scene/parameters.h"

namespace mandelreel {
namespace {

/// The movie that a correction is held against.
struct Subject {
  const Movie& movie;
  const MovieFormat& format;
  const WorkContext& context;
  const Scene& scene = movie.scene();
  const Timeline& timeline = movie.timeline();
  FrameSpec first = timeline.at(0);
  std::unique_ptr<Renderer> probe = {};

  bool isEscapeTime() const { return first.plane && first.plane->method == Method::Escape; }

  /// Whether `holds` at a key of the parameter, or at one of some evenly spread times.
  bool ever(std::string_view parameter, int steps, const std::function<bool(const FrameSpec&)>& holds) const {
    std::set<double> times;
    for (int i = 0; i <= steps; ++i) times.insert(timeline.duration() * i / steps);
    if (scene.has(parameter)) {
      for (const double time : scene.keyTimes(parameter)) times.insert(std::min(time, timeline.duration()));
    }
    return std::ranges::any_of(times, [&](double time) { return holds(timeline.at(time)); });
  }

  /// The escape counts of a tiny picture, rising, after a 0.
  std::vector<int64_t> countsAt(double time) {
    if (!probe) {
      RenderOptions options;
      options.context = context;
      options.size = {96, 54};
      probe = movie.makeRenderer(std::move(options));
    }
    std::vector<int64_t> counts{0};
    std::ranges::copy_if(probe->raw(time).counts, std::back_inserter(counts),
                         [](int64_t n) { return n > 0; });
    std::ranges::sort(counts);
    return counts;
  }
};

/// Steps over the movie: many where a look costs a FrameSpec, to follow a formula; few where it costs a
/// picture.
constexpr int kCheapLooks = 256, kDearLooks = 6;

bool hasCutWithAutomaticColors(Subject& it) {
  return it.isEscapeTime() && !it.first.color.period && !it.timeline.cuts().empty();
}

bool hasThinCracks(Subject& it) {
  if (!it.isEscapeTime() || it.first.plane.value().iterations) return false;
  return it.ever("zoom", kDearLooks, [&](const FrameSpec& frame) {
    // Edition 1 stopped at this multiple of the 99th percentile, but not below the floor.
    constexpr int64_t kMargin = 12, kFloor = 4000;
    const std::vector<int64_t> counts = it.countsAt(frame.time);
    // Its probes were too few to meet a crack that takes under a twentieth of the view.
    const bool isThin = counts.size() < 96 * 54 / 20;
    return counts.back() > std::max(kFloor, isThin ? 0 : kMargin * counts[counts.size() * 99 / 100]);
  });
}

/// The curve adds up what hundreds of probes found, and at such counts many of them fall another way when a
/// last bit does.
bool hasChaoticSurvey(Subject& it) {
  constexpr int64_t kHighCount = 1'000'000;
  if (!it.isEscapeTime() || it.first.color.period) return false;
  return it.ever("zoom", 1, [&](const FrameSpec& frame) {
    const std::vector<int64_t> counts = it.countsAt(frame.time);
    return counts[counts.size() / 2] > kHighCount;
  });
}

bool hasLongOrbitsInFloats(Subject& it) {
  if (!it.isEscapeTime() || !it.first.plane.value().formula.julia) return false;
  return it.ever("c", kDearLooks, [&](const FrameSpec& frame) {
    // Edition 1 took floats for pixels above this power of two, however long the orbit.
    constexpr double kLogSmallestPixel = -10.5;
    // A float's rounding, 2⁻²⁴ a step, adds up to a fair share of such a pixel within this many steps.
    // Doubles
    // take over at half of it, where nothing shows yet.
    constexpr int64_t kLongOrbit = 2000;
    const double logPixel = frame.plane.value().radius.log2() - std::log2(it.movie.video().size.height / 2.0);
    return logPixel > kLogSmallestPixel && it.countsAt(frame.time).back() > kLongOrbit;
  });
}

bool hasStrongRelief(Subject& it) {
  return it.isEscapeTime() &&
         it.ever("color.relief", kCheapLooks, [](const FrameSpec& frame) { return frame.color.relief > 2; });
}

bool hasExposedSolid(Subject& it) {
  return it.first.solid && it.ever("color.exposure", kCheapLooks,
                                   [](const FrameSpec& frame) { return frame.color.exposure != 1; });
}

bool hasTornBulb(Subject& it) {
  return it.first.solid && it.first.solid->fractal.ends_with("bulb") &&
         it.first.solid->style == SolidStyle::Surface &&
         it.ever("power", kCheapLooks, [](const FrameSpec& frame) {
           const double power = frame.solid.value().power;
           return power < 3 && power != 2;
         });
}

bool hasReadoutInFisheye(Subject& it) {
  return it.first.overlay.readout && it.scene.video.projection == Projection::Fisheye;
}

bool hasPastedSpaces(Subject& it) {
  // The text formats that edition 1 read.
  constexpr std::array<std::string_view, 5> kEndings{".map", ".ugr", ".ggr", ".kfp", ".kfr"};
  return std::ranges::any_of(it.scene.palettes, [&](const PaletteSource& palette) {
    if (std::ranges::count(kEndings, lowerCase(palette.file.extension().string())) == 0) return false;
    const std::string text = decodeText(readFile(palette.file, std::numeric_limits<size_t>::max()));
    return withPlainSigns(text) != text;
  });
}

/// The sound itself is added at the end, so only formulas can have put the old timing into frames.
bool followsLateSound(Subject& it) {
  const auto isFormula = [&](const Parameter* row) { return it.scene.followsFormula(row->name); };
  const VideoSettings& video = it.scene.video;
  return video.audio && std::ranges::any_of(parameters(), isFormula) &&
         latenessOf(*video.audio) > video.fps.timeOf(1) / 2;
}

struct Correction {
  int edition;
  std::string_view sentence;
  bool (*shows)(Subject&);
};

constexpr Correction kCorrections[] = {
    {2, "the pan rounds its corner at a key of the centre",
     [](Subject& it) { return it.first.plane && it.timeline.roundsCorners(); }},
    {2, "a camera that passes overhead turns slowly",
     [](Subject& it) { return it.first.solid && it.timeline.roundsCorners(); }},
    {2, "each shot between hard cuts has its own automatic colours", hasCutWithAutomaticColors},
    {2, "'iterations: auto' leaves no false black in thin cracks", hasThinCracks},
    {2, "at counts in the millions, automatic colours may lie elsewhere on the palette", hasChaoticSurvey},
    {2, "long orbits of a Julia set are counted in doubles", hasLongOrbitsInFloats},
    {2, "color.relief above 2 is stronger than 2", hasStrongRelief},
    {2, "color.exposure acts before a solid's tone map", hasExposedSolid},
    {2, "a bulb under power 3 sparkles less along its cut", hasTornBulb},
    {2, "captions are shaped, and wrap between words",
     [](Subject& it) { return !it.scene.captions.empty(); }},
    {2, "the readout stays within a fisheye's circle", hasReadoutInFisheye},
    {2, "no-break spaces in a palette file count as spaces", hasPastedSpaces},
    {2, "formulas hear a sound that starts late at its true time", followsLateSound},
    {2, "a solid's EXR pictures have a Z channel",
     [](Subject& it) { return it.first.solid && it.format.isExrSequence(); }},
    {2,
     "video.options win over the encoder's defaults (the rest keeps the old set-up, or it could not be "
     "joined)",
     [](Subject& it) { return it.format.video().asFirstRelease; }},
};

}  // namespace

std::vector<std::string> correctionsSince(int edition, const Movie& movie, const MovieFormat& format,
                                          const WorkContext& context) {
  Subject subject{movie, format, context};
  std::vector<std::string> sentences;
  for (const Correction& correction : kCorrections) {
    if (correction.edition > edition && correction.shows(subject))
      sentences.emplace_back(correction.sentence);
  }
  return sentences;
}

}  // namespace mandelreel
