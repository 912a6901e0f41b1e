#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/scene_output.h"
#include "cli/shared_options.h"
#include "core/text.h"
#include "escape/minibrot.h"
#include "scene/dive_writer.h"

namespace mandelreel {
namespace {

constexpr int64_t kLongestPeriod = 100'000'000;

void runFind(const Arguments& arguments) {
  const std::filesystem::path scene = arguments.text("SCENE"), output = arguments.text("--output");
  const std::string extension = lowerCase(output.extension().string());
  std::error_code ignored;
  if (arguments.has("--output") && ((extension != ".yaml" && extension != ".yml") ||
                                    std::filesystem::equivalent(scene, output, ignored))) {
    throw InputError({output.string()},
                     "the output is a new scene; give it a name of its own that ends in .yaml");
  }
  const Movie movie = movieOf(arguments);
  const FrameSpec frame = movie.timeline().at(timeOf(arguments, movie.timeline()).value_or(0));
  if (!frame.plane)
    throw InputError({scene.string()}, "a solid has no minibrots; they lie in plane fractals");
  const PlaneSpec& plane = *frame.plane;
  const Size size = movie.video().size;
  const std::optional<Minibrot> found = findMinibrot(
      plane.formula,
      {plane.center, plane.radius, static_cast<double>(size.width) / size.height, plane.orientation()},
      plane.iterations.value_or(kLongestPeriod), foregroundContext());
  if (!found) {
    throw Error(
        "there is no minibrot in this view. Move nearer to the set's edge, zoom out, or raise `iterations`");
  }

  const auto [rotation, flip, stretch] = found->orientation;
  if (arguments.has("--output")) {
    Dive dive;
    dive.title = fmt::format("A minibrot of period {}", found->period);
    dive.formula = plane.formula;
    dive.center = found->center;
    dive.zoom = found->zoom;
    dive.rotation = rotation;
    dive.flip = flip;
    if (!plane.formula.isConformal()) {
      // The skew comes and goes on the way, so one key at the end would leave the rest smeared.
      dive.stretch.reset();
      dive.notes.push_back(
          fmt::format("At the end, `auto` is about stretch: {{factor: {:.6g}, angle: {:.12g}}}",
                      stretch.factor, stretch.angle));
    }
    saveScene(output, writeDive(dive));
  }
  const nlohmann::json line{{"period", found->period},
                            {"center", {found->center.re.toString(), found->center.im.toString()}},
                            {"zoom", found->zoom.toString(6)},
                            {"size", found->size.toString(6)},
                            {"rotation", rotation},
                            {"flip", flip},
                            {"stretch", {{"factor", stretch.factor}, {"angle", stretch.angle}}}};
  fmt::print("{}\n", line.dump());
}

}  // namespace

Command findCommand() {
  return {"find",
          "Find the minibrot of the lowest period in view",
          withSceneOptions({timeOption("The moment to look at: seconds, m:ss or 'end' (default: 0)"),
                            outputOption("A scene to write, which dives there", Option::Count::Optional)}),
          {{"dive.yaml --time end", "Its period, and a view that frames it, as JSON"},
           {"dive.yaml --time end -o deeper.yaml", "A dive that ends on it"}},
          runFind};
}

}  // namespace mandelreel
