#include <fmt/core.h>

#include "scene/compound_reader.h"
#include "scene/scene.h"
#include "scene/tracks.h"

namespace mandelreel {
namespace {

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
  for (const TimedCaption& c : tracks->captions) {
    out += fmt::format("caption {} {} {} {} {} {:.5g},{:.5g},{:.5g} {}\n", c.start, c.end, c.fade, c.position,
                       c.size, c.color.r, c.color.g, c.color.b, yamlScalar(c.text));
  }
  for (const auto& [name, track] : tracks->byName) {
    if (name != "video.duration") out += fmt::format("{}{}\n", name, describe(track));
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
