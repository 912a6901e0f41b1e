#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/interruption.h"
#include "cli/shared_options.h"
#include "escape/julia_kind.h"
#include "solid/view.h"

namespace mandelreel {
namespace {

using Json = nlohmann::ordered_json;

Json textsOf(const DecimalComplex& point) { return Json::array({point.re.toString(), point.im.toString()}); }
Json numbersOf(Vec3 point) { return Json::array({point.x, point.y, point.z}); }

template <class Number>
Json orAuto(const std::optional<Number>& value) {
  return value ? Json(*value) : Json("auto");
}

std::string hexOf(Rgb color) {
  const auto byte = [](float light) { return std::lround(255 * linearToSrgb(light)); };
  return fmt::format("#{:02x}{:02x}{:02x}", byte(color.r), byte(color.g), byte(color.b));
}

std::string nameOf(const PaletteSource& palette) {
  if (palette.kind == PaletteSource::Kind::List) return "list";
  if (palette.kind == PaletteSource::Kind::Cosine) return "cosine";
  if (palette.kind == PaletteSource::Kind::BuiltIn) return palette.name;
  return palette.file.string() + (palette.name.empty() ? "" : "#" + palette.name);
}

/// Describes frames, with the scene's own words for things.
class Planner {
 public:
  Planner(const Timeline& timeline, const Renderer& renderer) : timeline_(timeline), renderer_(renderer) {}

  std::string lineAt(double time) {
    const FrameSpec frame = timeline_.at(time);
    Json line;
    line["frame"] = std::llround(time * timeline_.scene().video.fps.perSecond());
    line["time"] = time;
    line["fractal"] = choice("fractal");
    if (frame.plane) addPlane(*frame.plane, line);
    if (frame.solid) addSolid(*frame.solid, line);
    line["number_type"] = renderer_.numberTypeAt(time);
    line["color"] = describe(frame.color);
    line["shutter"] = frame.shutter;
    for (const Caption& caption : frame.overlay.captions) line["captions"].push_back(caption.text);
    return line.dump(-1, ' ', false, Json::error_handler_t::replace);
  }

 private:
  std::string choice(std::string_view name) const { return timeline_.scene().choice(name); }

  void addPlane(const PlaneSpec& plane, Json& line) {
    line["center"] = textsOf(plane.center);
    line["zoom"] = (Wide(2) / plane.radius).toString();
    line["rotation"] = plane.rotation;
    line["flip"] = plane.flip;
    line["stretch"] = {{"factor", plane.stretch.factor}, {"angle", plane.stretch.angle}};
    line["power"] = plane.formula.power;
    for (const FormulaStep& step : plane.formula.steps) line["steps"].push_back(step.text());
    if (plane.formula.julia) {
      line["c"] = textsOf(plane.formula.c);
      line["julia_kind"] = kindOf(plane);
    }
    line["iterations"] = orAuto(plane.iterations);
    line["bailout"] = plane.formula.bailout;
  }

  /// Working out `auto` would take a render, so a fixed count stands in for it.
  const std::string& kindOf(const PlaneSpec& plane) {
    constexpr int64_t kForAuto = 10'000;
    const auto question = std::pair(plane.formula, plane.iterations.value_or(kForAuto));
    if (kind_.empty() || question != lastQuestion_)
      kind_ = nameOf(juliaKind(question.first, question.second));
    lastQuestion_ = question;
    return kind_;
  }

  void addSolid(const SolidSettings& settings, Json& line) const {
    const auto [name, value] = settings.leadingNumber();
    line[name] = value;
    if (settings.fractal == "menger") line["twist"] = numbersOf(settings.twist);
    if (settings.fractal == "mandelbox") {
      line["min_radius"] = settings.minRadius;
      line["fold"] = settings.fold;
    }
    for (const double part : {settings.c.x, settings.c.y, settings.c.z}) {
      if (settings.fractal == "juliabulb") line["c"].push_back(Decimal::fromDouble(part).toString());
    }
    line["iterations"] = orAuto(settings.iterations);
    line["bailout"] = orAuto(settings.bailout);
    line["style"] = choice("style");
    line["inside_out"] = settings.insideOut;
    Json& camera = line["camera"];
    camera["position"] = settings.camera.position ? numbersOf(*settings.camera.position) : Json("auto");
    camera["target"] = numbersOf(settings.camera.target);
    camera["up"] = numbersOf(settings.camera.up);
    camera["fov"] = settings.camera.fov;
    camera["orbit"] = settings.camera.orbit;
    camera["roll"] = settings.camera.roll;
    camera["aperture"] = settings.camera.aperture;
    camera["focus"] = orAuto(settings.camera.focus);
    camera["projection"] = choice("camera.projection");
    camera["stereo"] = choice("camera.stereo");
    // Where it really stands and looks, for a compositor's camera to match.
    const solid::View view(settings, solid::eyesOf(settings.camera.stereo, renderer_.size()).front());
    const solid::Camera& placed = view.camera;
    camera["world"] = {{"position", numbersOf(placed.position())},
                       {"forward", numbersOf(placed.forward())},
                       {"right", numbersOf(placed.right())},
                       {"up", numbersOf(placed.up())},
                       {"focus", placed.focus()},
                       {"clearance", view.clearance}};
  }

  Json describe(const ColorSettings& color) const {
    const std::vector<PaletteSource>& palettes = timeline_.scene().palettes;
    Json json;
    json["mode"] = choice("color.mode");
    json["palette"] = nameOf(palettes[color.palette]);
    if (color.paletteMix > 0) {
      json["next_palette"] = nameOf(palettes[color.nextPalette]);
      json["palette_mix"] = color.paletteMix;
    }
    json["period"] = orAuto(color.period);
    json["offset"] = color.offset;
    json["inside"] = color.inside ? hexOf(*color.inside) : "palette";
    json["relief"] = color.relief;
    json["light_angle"] = color.lightAngle;
    json["exposure"] = color.exposure;
    for (size_t i = 0; i < color.layers.size(); ++i) {
      const LayerSettings& layer = color.layers[i];
      json["layers"][timeline_.scene().layerNames()[i]] = {{"period", layer.period},
                                                           {"offset", layer.offset},
                                                           {"gain", layer.gain},
                                                           {"soften", layer.soften},
                                                           {"opacity", layer.opacity}};
    }
    for (const Uniform& uniform : color.uniforms) json["uniforms"][uniform.name] = uniform.values;
    return json;
  }

  const Timeline& timeline_;
  const Renderer& renderer_;
  std::pair<Formula, int64_t> lastQuestion_;
  std::string kind_;
};

void runPlan(const Arguments& arguments) {
  const Movie movie = movieOf(arguments);
  const Timeline& timeline = movie.timeline();
  const std::optional<double> time = timeOf(arguments, timeline);
  const auto renderer = rendererOf(movie);
  Planner planner(timeline, *renderer);
  const int64_t count = time ? 1 : std::max<int64_t>(1, timeline.frameCount());
  for (int64_t frame = 0; frame < count; ++frame) {
    cancelOnSignals().check();
    fmt::print("{}\n", planner.lineAt(time.value_or(timeline.timeOf(frame))));
  }
}

}  // namespace

Command planCommand() {
  return {"plan",
          "Print what each frame shows, as lines of JSON",
          withSceneOptions({timeOption("Only this moment: seconds, m:ss or 'end'")}),
          {{"dive.yaml --time 12.5", "The centre and the zoom at one moment"},
           {"dive.yaml | jq -r .zoom", "The zoom of every frame"}},
          runPlan};
}

}  // namespace mandelreel
