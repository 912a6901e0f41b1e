#include "explore/revision.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "director/guided_timeline.h"
#include "media/sound_levels.h"

namespace mandelreel::explore {
namespace {

bool sameSound(const std::optional<AudioSettings>& a, const std::optional<AudioSettings>& b) {
  return a && b && a->file == b->file && a->offset == b->offset;
}

}  // namespace

Words wordsOf(double number) { return {fmt::format("{:.15g}", number)}; }
Words wordsOf(Vec3 vector) { return {wordsOf(vector.x)[0], wordsOf(vector.y)[0], wordsOf(vector.z)[0]}; }
Words wordsOf(const DecimalComplex& point) { return {point.re.toString(), point.im.toString()}; }

Values viewOf(const FrameSpec& frame) {
  if (frame.plane) {
    const PlaneSpec& plane = *frame.plane;
    Values view{{"center", wordsOf(plane.center)},
                {"zoom", {(Wide(2) / plane.radius).toString(12)}},
                {"rotation", wordsOf(plane.rotation)},
                {"power", wordsOf(plane.formula.power)}};
    if (plane.formula.julia) view["c"] = wordsOf(plane.formula.c);
    return view;
  }
  const SolidSettings& bulb = frame.solid.value();
  Values view{{"camera.target", wordsOf(bulb.camera.target)},
              {"camera.orbit", wordsOf(bulb.camera.orbit)},
              {"camera.roll", wordsOf(bulb.camera.roll)}};
  if (bulb.isBulb()) view["power"] = wordsOf(bulb.power);
  if (bulb.camera.position) view["camera.position"] = wordsOf(*bulb.camera.position);
  if (bulb.fractal == "juliabulb") view["c"] = wordsOf(bulb.c);
  return view;
}

Revision::Revision(Scene scene, const Revision* earlier) : tree_(treeOf(scene.text)) {
  const std::optional<AudioSettings>& audio = scene.video.audio;
  sound_ = earlier != nullptr && sameSound(audio, earlier->scene().video.audio)
               ? earlier->sound_
               : std::make_shared<AudioLevels>(audio ? measureLevels(*audio) : AudioLevels{});
  timeline_ = makeTimeline(scene, *sound_);
}

std::string Revision::fractal() const { return scene().choice("fractal"); }

Revision Revision::with(YamlNode root) const {
  tidyKeyframes(root);
  return Revision(parseScene(headingOf(scene().text) + writeYaml(root), scene().path), this);
}

Values Revision::viewAt(double time, const Values& changes) const {
  Values view = viewOf(timeline_->at(time));
  for (const auto& [name, value] : changes) {
    if (std::ranges::find(kViewNames, name) == std::end(kViewNames) || !scene().has(name))
      throw InputError(fmt::format("'{}' is not part of the view of a {}", excerpt(name), fractal()));
    view[name] = value;
  }
  return view;
}

Revision Revision::holding(double time, const Values& changes) const {
  YamlNode root = tree_;
  const Values view = viewAt(time, changes);
  for (const auto& [name, value] : view) removeEverywhere(root, name);
  for (const auto& [name, value] : view) put(root, name, value);
  remove(root, "overlay");
  return with(std::move(root));
}

}  // namespace mandelreel::explore
