#pragma once

#include <array>
#include <cmath>
#include <stdexcept>
#include <string>

#include "color/shader/interface.h"
#include "core/text.h"
#include "formula/steps.h"
#include "scene/importer.h"
#include "scene/spellings.h"
#include "support/scratch_folder.h"
#include "timeline/timeline.h"

// What must hold for any bytes at all. The property tests and the fuzz targets both run these. Each returns
// whether the input was accepted, and throws if a parser misbehaves.
namespace mandelreel::test {

inline void require(bool holds, const char* claim) {
  if (!holds) throw std::logic_error(claim);
}

inline void checkFrame(const FrameSpec& frame, const Scene& scene) {
  require(frame.plane.has_value() != frame.solid.has_value(), "a frame is a plane or a bulb");
  require(std::max(frame.color.palette, frame.color.nextPalette) < scene.palettes.size(), "palettes exist");
  require(frame.color.period.value_or(1) > 0 && std::isfinite(frame.color.offset), "colours are in range");
  if (frame.plane) {
    const PlaneSpec& plane = *frame.plane;
    require(plane.radius > Wide() && std::abs(plane.radius.log10()) < 2e6, "the radius is in range");
    require(plane.center.toWide().magnitude() < Wide(1e11), "the centre is in range");
    require(plane.formula.power > 1 && plane.iterations.value_or(1) >= 1, "the formula is in range");
  }
  if (frame.solid)
    require(std::isfinite(length(frame.solid->camera.position.value_or(Vec3()))), "the camera is somewhere");
}

/// The first line may be an override, after a '+'.
inline bool checkScene(std::string_view bytes) {
  std::vector<std::string> overrides;
  if (bytes.starts_with('+')) {
    overrides.emplace_back(bytes.substr(1, bytes.find('\n') - 1));
    bytes.remove_prefix(overrides[0].size() + 1);
  }
  Scene scene;
  try {
    scene = parseScene(bytes, "scene.yaml", overrides);
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    require(message.starts_with("scene.yaml") || message.starts_with("--set"), "an error names its source");
    return false;
  }
  require(parseScene(scene.text).canonical() == scene.canonical(), "the text reads back as the scene");

  constexpr double kMostFrames = 20'000;  // formulas are checked in each
  if (scene.duration.value_or(0) * scene.video.fps.perSecond() > kMostFrames) return true;
  try {
    const Timeline timeline(scene);
    timeline.warnings();
    require(std::ranges::is_sorted(timeline.cuts()), "cuts run forward");
    for (const double share : {-0.1, 0.0, 1e-9, 0.3, 0.5, 0.77, 1.0}) {
      checkFrame(timeline.at(share * timeline.duration()), scene);
      timeline.landmarksNear(share * timeline.duration());
    }
  } catch (const InputError& error) {
    require(std::string_view(error.what()).find("formula") != std::string_view::npos,
            "only formulas fail late");
  }
  return true;
}

inline bool checkStep(std::string_view bytes) {
  FormulaStep step;
  try {
    step = parseStep(decodeText(bytes));
  } catch (const StepError&) {
    return false;
  }
  require(step.degree() >= 2 && step.degree() <= kHighestDegree && step.ops.size() <= kMostWords,
          "a step is within its limits");
  require(parseStep(step.text()) == step, "a step reads back");
  return true;
}

inline bool checkLook(std::string_view bytes, const ScratchFolder& folder) {
  folder.write("look.yaml", bytes);
  try {
    const Timeline timeline(
        parseScene("color: {look: look.yaml}\nvideo: {duration: 0.1}", folder / "scene.yaml"));
    const FrameSpec frame = timeline.at(0);
    checkFrame(frame, timeline.scene());
    for (const LayerSettings& layer : frame.color.layers) {
      require(layer.period > 0 && layer.opacity >= 0 && layer.opacity <= 1, "a layer is in range");
      require(layer.palette.value_or(frame.color).palette < timeline.scene().palettes.size(),
              "its palette exists");
    }
    require(countTolerance(frame.color, nullptr, 100) >= 0, "a look has a tolerance");
    if (frame.color.shader)
      require(!fragmentShaderOf(frame.color.shader->text).empty(), "a shader is wrapped");
  } catch (const InputError&) {
    return false;
  }
  return true;
}

inline bool checkNumber(std::string_view text) {
  const std::string decoded = decodeText(text);
  require(decodeText("  " + decoded + " ") == "  " + decoded + " ", "decoded text is UTF-8 with LF");
  require(std::isfinite(readTime(text).value_or(0)), "a time is finite");
  require(readSize(text).value_or(Size{1, 1}).area() > 0, "a size is not empty");
  require(readFrameRate(text).value_or(FrameRate()).perSecond() > 0, "a rate is positive");
  require(readSrgb(text).value_or(std::array<double, 3>{})[0] <= 1, "a colour is in range");
  splitComplex(text);
  const std::optional<Decimal> exact = readDecimal(text);
  const std::optional<double> near = readNumber(text);
  require(exact || near.value_or(0) == 0, "every double is a decimal");
  if (!exact) return false;
  if (std::abs(near.value_or(0)) > 1e-300) {
    require(std::abs(exact->toDouble() / near.value_or(0) - 1) < 1e-15, "both readers agree");
    require(Decimal::parse(exact->toString()) == exact, "a decimal reads back");
  }
  return true;
}

inline bool checkLocation(std::string_view bytes, const std::string& extension) {
  Import location;
  try {
    location = parseLocation(bytes, "place" + extension);
  } catch (const InputError& error) {
    require(std::string_view(error.what()).starts_with("place."), "an error names the file");
    return false;
  }
  const Timeline timeline(parseScene(writeDive(location.dive)));
  const PlaneSpec end = timeline.at(timeline.duration()).plane.value_or(PlaneSpec());
  require(end.center == location.dive.center, "the dive ends at the location");
  return true;
}

}  // namespace mandelreel::test
