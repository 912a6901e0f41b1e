#include "explore/revision.h"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>

#include "core/text.h"
#include "director/guided_timeline.h"
#include "explore/rewrite.h"
#include "media/sound_levels.h"
#include "timeline/channels.h"
#include "timeline/clock.h"

namespace mandelreel::explore {
namespace {

bool sameSound(const std::optional<AudioSettings>& a, const std::optional<AudioSettings>& b) {
  return a && b && a->file == b->file && a->offset == b->offset;
}

}  // namespace

Words wordsOf(Vec3 vector) { return {wordsOf(vector.x)[0], wordsOf(vector.y)[0], wordsOf(vector.z)[0]}; }
Words wordsOf(const DecimalComplex& point) { return {point.re.toString(), point.im.toString()}; }

Values viewOf(const Scene& scene, const FrameSpec& frame) {
  if (frame.plane) {
    const PlaneSpec& plane = *frame.plane;
    Values view{{"center", wordsOf(plane.center)},
                {"zoom", {(Wide(2) / plane.radius).toString(12)}},
                {"rotation", wordsOf(plane.rotation)},
                {"stretch.factor", wordsOf(plane.stretch.factor)},
                {"stretch.angle", wordsOf(plane.stretch.angle)},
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
  view["c"] = wordsOf(bulb.c);
  std::erase_if(view, [&](const auto& entry) { return !scene.has(entry.first); });
  return view;
}

/// Made when first asked for, as most revisions are only drawn.
struct Revision::Dials {
  std::once_flag made;
  std::optional<Clock> clock;
  Channels channels;
};

Revision::Revision(const Scene& scene, WorkContext context) : Revision(scene, std::move(context), nullptr) {}

Revision::Revision(const Scene& scene, WorkContext context, const Revision* earlier)
    : context_(std::move(context)), dials_(std::make_shared<Dials>()), tree_(treeOf(scene.text)) {
  const std::optional<AudioSettings>& audio = scene.video.audio;
  sound_ = earlier != nullptr && sameSound(audio, earlier->scene().video.audio)
               ? earlier->sound_
               : std::make_shared<AudioLevels>(audio ? measureLevels(*audio) : AudioLevels{});
  timeline_ = makeTimeline(scene, *sound_, context_);
}

std::string Revision::fractal() const { return scene().choice("fractal"); }

Value Revision::valueAt(std::string_view name, double time) const {
  Dials& dials = *dials_;
  std::call_once(dials.made, [&] {
    dials.channels = makeChannels(*scene().tracks, dials.clock.emplace(scene(), *sound_));
  });
  const auto channel = dials.channels.find(name);
  return channel == dials.channels.end() ? (*scene().tracks)[name].first()
                                         : channel->second.at(dials.clock.value().trackTime(time));
}

std::string Revision::shape() const {
  YamlNode root = tree_;
  for (const char* name : {"color", "title", "overlay", "video.duration"}) removeEverywhere(root, name);
  if (scene().text.find('=') == std::string::npos) remove(root, "video.audio");
  std::erase_if(keyframesOf(root), setsNothing);
  return fmt::format("{} {}", timeline_->duration(), flowYaml(root));
}

Revision Revision::withText(const std::string& text) const {
  return {parseScene(text, scene().path), context_, this};
}

Revision Revision::with(YamlNode root) const {
  tidyKeyframes(root);
  const std::string text = rewriteYaml(scene().text, root);
  try {
    return withText(text);
  } catch (const InputError& error) {
    // Its lines are those of a text that nobody has seen.
    const std::string_view first = split(error.what(), '\n').front();
    const size_t colon = first.starts_with(scene().path.string() + ":")
                             ? first.find(": ", scene().path.string().size())
                             : std::string::npos;
    if (colon == std::string::npos) throw;
    throw InputError(std::string(first.substr(colon + 2)));
  }
}

Revision Revision::variant(YamlNode root) const {
  tidyKeyframes(root);
  return withText(writeYaml(root));
}

Values Revision::viewAt(double time, const Values& changes) const {
  Values view = viewOf(scene(), timeline_->at(time));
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
  for (YamlNode& keyframe : keyframesOf(root)) {
    for (const char* name : {"path", "pace"}) remove(keyframe, name);
  }
  // Keyframes that are left empty may have given the movie its length.
  if (timeline_->duration() > 0) put(root, "video.duration", wordsOf(timeline_->duration()));
  return variant(std::move(root));
}

}  // namespace mandelreel::explore
