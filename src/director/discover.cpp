#include "director/discover.h"

#include <fmt/core.h>

#include <numbers>

#include "core/text.h"
#include "director/guided_timeline.h"
#include "director/route.h"
#include "media/sound_levels.h"
#include "scene/dive_writer.h"
#include "scene/yaml.h"

namespace mandelreel {
namespace {

/// The time to rest on the minibrot, and to speed up and slow down.
constexpr double kRestSeconds = 2, kEaseSeconds = 3;

/// Those in which a shape stands out from the filaments round it. Their number shares no factor with that of
/// the routes' styles, so seeds in a row go through every pairing.
constexpr std::string_view kDiveLooks[] = {"sparks", "default", "neon", "frost",    "waves",
                                           "ink",    "atlas",   "gold", "blueprint"};

bool shapesTheStart(std::string_view assignment) {
  constexpr std::string_view kNames[] = {"fractal", "steps",   "power",    "c",      "bailout",
                                         "center",  "zoom",    "radius",   "bounds", "rotation",
                                         "flip",    "stretch", "keyframes"};
  const std::string name = plainKey(trim(assignment.substr(0, assignment.find_first_of("=.["))));
  return std::ranges::find(kNames, name) != std::end(kNames);
}

AudioLevels soundOf(const Scene& scene) {
  return scene.video.audio ? measureLevels(*scene.video.audio) : AudioLevels{};
}

PlaneSpec firstViewOf(const DiscoveryOptions& options, const WorkContext& context) {
  std::vector<std::string> overrides;
  std::ranges::copy_if(options.overrides, std::back_inserter(overrides), shapesTheStart);
  const Scene scene = options.from ? parseScene(options.from->text, options.from->path, overrides)
                                   : parseScene("zoom: 1\n", options.path, overrides);
  const std::shared_ptr<const Timeline> timeline = makeTimeline(scene, soundOf(scene), context);
  const std::optional<PlaneSpec> plane = timeline->at(timeline->duration()).plane;
  if (!plane)
    throw InputError("a solid has no minibrots; start from a plane fractal, such as `fractal: mandelbrot`");
  requireMinibrots(plane->formula);
  return *plane;
}

/// All of the new scene but its formula and its views.
Scene dressingOf(const DiscoveryOptions& options, std::string_view look) {
  std::vector<std::string> overrides;
  if (options.from) {
    const VideoSettings& video = options.from->video;
    overrides = {
        fmt::format("video.size={}x{}", video.size.width, video.size.height),
        fmt::format("video.fps={}", video.fps.denominator == 1
                                        ? fmt::format("{}", video.fps.numerator)
                                        : fmt::format("{}/{}", video.fps.numerator, video.fps.denominator))};
    if (video.audio) {
      const std::filesystem::path folder = std::filesystem::absolute(options.path).parent_path();
      overrides.push_back(
          fmt::format("video.audio={{file: {}, offset: {}, fade: {}}}",
                      yamlScalar(std::filesystem::proximate(video.audio->file, folder).string()),
                      video.audio->offset, video.audio->fade));
    }
  }
  std::ranges::remove_copy_if(options.overrides, std::back_inserter(overrides), shapesTheStart);
  return parseScene(fmt::format("title: Dive {}\ncolor: {{look: {}}}\nvideo: {{size: 720p, fps: 30}}\n",
                                options.seed, look),
                    options.path, overrides);
}

/// Deeper dives have longer plain stretches, which the pace hurries through.
double octavesPerSecond(double octaves) { return std::clamp(std::pow(octaves, 0.25) / 2.2, 1.0, 3.5); }

double goalOf(const DiscoveryOptions& options, double start, std::optional<double> seconds) {
  constexpr double kUsualGoal = 332.2, kLeastOctaves = 8, kPastOneShape = 3.2;
  if (options.depth) {
    if (options.depth->log2() < start + kLeastOctaves) {
      throw InputError(
          fmt::format("a depth of {} is too shallow: the dive starts at zoom {}, so ask for {} or more",
                      options.depth->toString(3), Wide::fromLog2(start).toString(3),
                      Wide::fromLog2(start + kLeastOctaves + 1).toString(1)));
    }
    return options.depth->log2();
  }
  if (!seconds) return std::max(kUsualGoal, kPastOneShape * start);
  return start + std::max(kLeastOctaves, *seconds * octavesPerSecond(2 * *seconds));
}

std::string startLines(const PlaneSpec& start) {
  const Formula& formula = start.formula;
  std::string text = formulaLines(formula);
  if (formula.bailout != Formula().bailout) text += fmt::format("bailout: {}\n", formula.bailout);
  if (!formula.isConformal()) text += "stretch: auto\n";
  if (start.flip) text += "flip: true\n";
  if (start.rotation != 0) text += fmt::format("rotation: {:.12g}\n", start.rotation);
  return text + fmt::format("center: [{}, {}]\nzoom: {}\n", start.center.re.toString(),
                            start.center.im.toString(), (Wide(2) / start.radius).toString(12));
}

std::string keyframeLines(const PlaneSpec& start, const Route& route, double seconds) {
  const Minibrot& end = route.end;
  // Closer than `find` frames it, since this is what the whole dive was for.
  constexpr double kCloser = 1.3;
  const double rest = std::min(kRestSeconds, seconds / 8);
  return fmt::format(
      "keyframes:\n"
      "  - time: {:.6g}\n"
      "    path: dive  # the target comes to the middle at once\n"
      "    pace: auto  # slow past shapes, quick between them\n"
      "    ease: in-out\n"
      "    ease_time: {}\n"
      "    zoom: {}\n"
      "    rotation: {:.1f}\n"
      "    center:  # a minibrot of period {}\n{}"
      "  - time: {:.6g}  # the end, after a rest\n",
      seconds - rest, kEaseSeconds, (end.zoom * kCloser).toString(6),
      start.rotation + std::remainder(route.rotation - start.rotation, 360), end.period,
      complexLines(end.center, "      "), seconds);
}

}  // namespace

Discovery discover(const DiscoveryOptions& options, const WorkContext& context) {
  const Scene dressing = dressingOf(options, kDiveLooks[options.seed % std::size(kDiveLooks)]);
  const PlaneSpec start = firstViewOf(options, context);
  std::optional<double> seconds = dressing.duration;
  if (const double sound = soundOf(dressing).duration; !seconds && sound > 0) seconds = sound;
  const double depth = 1 - start.radius.log2(), goal = goalOf(options, depth, seconds);

  Formula formula = start.formula;
  formula.bailout = formula.ampleBailout();
  const std::complex<double> skew =
      start.stretch.logarithm() * std::polar(1.0, start.rotation * std::numbers::pi / 90);
  const Route route = findRoute(formula, {start.center, depth, skew}, goal, options.seed, context);
  const double reached = route.end.zoom.log2();
  if (!seconds)
    seconds = std::round((reached - depth) / octavesPerSecond(reached - depth) + kEaseSeconds + kRestSeconds);

  Discovery found;
  found.summary = fmt::format("Seed {}: through {} to a minibrot at zoom {}, a movie of {:.0f} s",
                              options.seed, route.style, route.end.zoom.toString(2), *seconds);
  found.text = "# " + found.summary + ".\n";
  std::vector<std::string> shapes;
  for (const double shape : route.shapes) shapes.push_back(Wide::fromLog2(shape).toString(1));
  if (!shapes.empty())
    found.text += "# It turns off centre at the shapes near zoom " + joined(shapes) + ".\n";
  if (dressing.video.audio)
    found.text += "# For colours that follow the rhythm, add to `color`:  offset: \"=0.05 * beat\"\n";
  found.text += dressing.text + startLines(start) + keyframeLines(start, route, *seconds);
  if (std::abs(reached / goal - 1) > 0.2) {
    found.warnings.push_back(fmt::format("the nearest minibrot that was found lies at zoom {}, and not at {}",
                                         route.end.zoom.toString(2), Wide::fromLog2(goal).toString(2)));
  }
  return found;
}

}  // namespace mandelreel
