#include <fmt/core.h>

#include "scene/compound_reader.h"
#include "scene/fractals.h"
#include "scene/scene.h"
#include "scene/tracks.h"
#include "scene/value_reader.h"

namespace mandelreel {
namespace {

/// The tracks that release 0.1.0 wrote whatever their values. Work folders are named after that text, so this
/// list never changes.
constexpr std::string_view kAlwaysWritten =
    " version fractal power c iterations bailout center zoom rotation flip method color.mode color.palette"
    " color.period color.offset color.inside color.relief color.light_angle color.exposure quality.samples"
    " quality.shutter quality.reuse overlay.readout overlay.inset style inside_out camera.position "
    "camera.target"
    " camera.up camera.fov camera.orbit camera.roll camera.projection camera.stereo camera.eye_separation"
    " camera.eye_ratio light.azimuth light.elevation light.color light.intensity light.shadows light.softness"
    " light.ambient light.ambient_color light.occlusion material.specular material.roughness "
    "material.color_spread"
    " background.top background.bottom glow.strength glow.color fog.density fog.color volume.density"
    " volume.brightness video.loop video.crf video.bit_depth ";

bool isWritten(std::string_view name, const Track& track) {
  if (kAlwaysWritten.find(fmt::format(" {} ", name)) != std::string_view::npos) return true;
  if (name == "video.duration") return false;  // it has a line of its own
  if (track.keys.size() > 1 || track.hasFormula()) return true;
  const Parameter& row = *track.parameter;
  return row.fallback.empty() ? !track.first().unset : track.first() != readConstant(row, fallbackOf(row));
}

std::string describe(const Parameter& row, const Value& value) {
  if (value.unset) return "unset";
  if (row.type == Parameter::Type::Complex)
    return value.point.re.toString() + "," + value.point.im.toString();
  if (row.type == Parameter::Type::Zoom)
    return fmt::format("{}p{}", value.radius.mantissa(), value.radius.exponent());
  const auto [x, y, z] = value.numbers;
  return fmt::format("{},{},{}", x + 0.0, y + 0.0, z + 0.0);
}

std::string describe(const Track& track) {
  std::string text;
  for (const Key& key : track.keys) {
    const Arrival& arrival = key.arrival;
    text += fmt::format(" [{} {} {} {:d} {}]", arrival.time, static_cast<int>(arrival.ease), arrival.easeTime,
                        arrival.fly, describe(*track.parameter, key.value));
    if (arrival.dives) text += " dive";
    if (arrival.isPaced) text += " paced";
  }
  for (size_t part = 0; part < track.formulas.size(); ++part) {
    if (track.formulas[part]) text += fmt::format(" {}={}", part, track.formulas[part]->text());
  }
  return track.formulaGivesRadius ? text + " radius" : text;
}

}  // namespace

std::string Scene::canonical() const {
  std::string out =
      fmt::format("size {}x{}\nfps {}/{}\nduration {} {}\ncodec {}\npreset {}\n", video.size.width,
                  video.size.height, video.fps.numerator, video.fps.denominator, duration.value_or(-1),
                  tracks->lastKeyframe, yamlScalar(video.codec), yamlScalar(video.preset));
  for (const auto& [name, value] : video.options)
    out += fmt::format("option {} {}\n", yamlScalar(name), yamlScalar(value));
  if (video.audio) out += fmt::format("audio {} {}\n", video.audio->offset, video.audio->fade);
  if (font) out += "font\n";
  for (const PaletteSource& palette : palettes) out += "palette " + canonicalPalette(palette) + "\n";
  for (const TimedCaption& c : captions) {
    out += fmt::format("caption {} {} {} {} {} {:.5g},{:.5g},{:.5g} {}\n", c.start, c.end, c.fade, c.position,
                       c.size, c.color.r, c.color.g, c.color.b, yamlScalar(c.text));
  }
  for (const FormulaStep& step : tracks->hasOwnSteps ? tracks->steps : std::vector<FormulaStep>())
    out += "step " + step.text() + "\n";
  for (const TrackGroup& layer : tracks->layers) out += "layer " + yamlScalar(layer.name) + "\n";
  for (const TrackGroup& uniform : tracks->uniforms) out += "uniform " + yamlScalar(uniform.name) + "\n";
  if (tracks->shader) out += "shader " + yamlScalar(tracks->shader->text) + "\n";
  for (const auto& [name, track] : tracks->byName) {
    if (name == "fractal" && track.first().number() >= kReleasedFractals) {
      out += "fractal " + choice(name) + "\n";
      continue;
    }
    if (isWritten(name, track)) out += fmt::format("{}{}\n", name, describe(track));
  }
  return out;
}

std::vector<std::filesystem::path> Scene::inputFiles() const {
  std::vector<std::filesystem::path> files;
  for (const PaletteSource& palette : palettes) {
    if (palette.kind == PaletteSource::Kind::File) files.push_back(palette.file);
  }
  if (font) files.push_back(*font);
  if (video.audio) files.push_back(video.audio->file);
  return files;
}

}  // namespace mandelreel
