#include "explore/painter.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "color/look.h"
#include "core/memory.h"
#include "explore/edits.h"
#include "explore/steady_colors.h"
#include "media/pictures.h"
#include "sampling/survey.h"

namespace mandelreel::explore {
namespace {

constexpr size_t kKeptSurveys = 8, kKeptJourneys = 16;
/// Two pictures of 4 samples that fill a large screen, with every channel.
constexpr size_t kKeptSampleBytes = size_t{768} << 20;

std::shared_ptr<const Timeline> timelineOf(const Viewpoint& viewpoint) {
  if (viewpoint.changes.empty()) return viewpoint.scene->timeline();
  return viewpoint.scene->holding(viewpoint.time, viewpoint.changes).timeline();
}

/// Nothing if the view cannot be a key.
std::optional<Revision> movieWithKey(const Viewpoint& viewpoint) {
  if (!viewpoint.keyTime) return std::nullopt;
  try {
    return keyView(*viewpoint.scene, viewpoint.time, viewpoint.changes, *viewpoint.keyTime);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// A scene of this one frame, which is far quicker to survey than the movie.
std::string stillOf(const Revision& scene, const FrameSpec& frame) {
  const PlaneSpec& plane = frame.plane.value();
  YamlNode root;
  put(root, "fractal", {scene.fractal()});
  for (const auto& [name, value] : viewOf(scene.scene(), frame)) put(root, name, value);
  if (const YamlNode* steps = scene.tree().find("steps")) root.children.push_back(*steps);
  put(root, "bailout", wordsOf(plane.formula.bailout));
  if (plane.iterations) put(root, "iterations", {std::to_string(*plane.iterations)});
  return writeYaml(root);
}

bool needsSurvey(const FrameSpec& frame) {
  return frame.plane && frame.plane->method == Method::Escape &&
         (!frame.plane->iterations || LookNeeds(frame.color).curve);
}

/// One column of rays is enough, and as fine as the picture's.
std::optional<double> clearanceOf(const std::shared_ptr<const Timeline>& timeline, double time,
                                  RenderOptions options) {
  constexpr int kRays = 501;
  const SolidSettings bulb = timeline->at(time).solid.value();
  if (bulb.style != SolidStyle::Surface || !bulb.camera.position || bulb.camera.stereo != Stereo::None ||
      bulb.camera.projection != Projection::Perspective)
    return std::nullopt;
  options.size = Size{1, kRays};
  const double depth = Renderer(timeline, std::move(options)).raw(time).depths.at(kRays / 2);
  return std::isfinite(depth) ? std::optional(depth) : std::nullopt;
}

}  // namespace

struct Painter::SurveySlot {
  std::string topic;
  std::timed_mutex mutex;
  std::shared_ptr<const Survey> survey;
};

Painter::Painter(BlobStore* cache)
    : cache_(cache), samples_(std::min(kKeptSampleBytes, usableMemory() / 8)) {}

std::shared_ptr<Painter::SurveySlot> Painter::slotOf(const std::string& topic, bool isMovie) {
  const std::lock_guard lock(mutex_);
  auto& slots = isMovie ? movieSurveys_ : stillSurveys_;
  const auto kept = std::ranges::find_if(slots, [&](const auto& slot) { return slot->topic == topic; });
  if (kept != slots.end()) {
    slots.splice(slots.begin(), slots, kept);
  } else {
    slots.emplace_front(std::make_shared<SurveySlot>())->topic = topic;
    if (slots.size() > kKeptSurveys) slots.pop_back();
  }
  return slots.front();
}

WorkContext Painter::contextOf(const Cancel& cancel) {
  return {.cancel = &cancel, .cache = cache_, .status = [this](const std::string& line) {
            const std::lock_guard lock(mutex_);
            progress_ = line;
          }};
}

std::string Painter::takeProgress() {
  const std::lock_guard lock(mutex_);
  return std::exchange(progress_, "");
}

std::shared_ptr<const Survey> Painter::surveyOf(const std::string& topic, const Revision* movie,
                                                const Jobs::Job& job) {
  const std::shared_ptr<const Cancel> cancel = job.cancelOfShared(topic);
  const std::shared_ptr<SurveySlot> slot = slotOf(topic, movie != nullptr);
  std::unique_lock turn(slot->mutex, std::defer_lock);
  while (!turn.try_lock_for(std::chrono::milliseconds(5))) job.cancel().check();
  if (!slot->survey) {
    const auto timeline =
        movie != nullptr ? movie->timeline() : std::make_shared<const Timeline>(parseScene(topic));
    slot->survey = std::make_shared<Survey>(*timeline, *orbits_, contextOf(*cancel));
  }
  return slot->survey;
}

std::shared_ptr<const Survey> Painter::surveyFor(const Viewpoint& viewpoint, const FrameSpec& frame,
                                                 const Jobs::Job& job) {
  if (!needsSurvey(frame)) {
    job.cancelOfShared("");
    return nullptr;
  }
  const Revision& scene = *viewpoint.scene;
  const bool isMovie = viewpoint.changes.empty();
  std::shared_ptr<const Survey> own =
      isMovie ? surveyOf(scene.shape(), &scene, job) : surveyOf(stillOf(scene, frame), nullptr, job);
  if (viewpoint.journey.empty()) return own;
  const std::optional<Revision> keyed = isMovie ? std::nullopt : movieWithKey(viewpoint);
  std::shared_ptr<const Survey> found = keyed ? surveyOf(keyed->shape(), &*keyed, job) : own;

  const std::lock_guard lock(mutex_);
  job.cancel().check();
  auto journey = std::ranges::find(journeys_, viewpoint.journey, &Journey::name);
  const auto wanted = found->curveAt(keyed ? viewpoint.keyTime.value_or(0) : viewpoint.time);
  if (journey == journeys_.end())
    journey = journeys_.insert(journeys_.begin(), {viewpoint.journey, wanted, nullptr});
  if (journeys_.size() > kKeptJourneys && journey == journeys_.begin()) journeys_.pop_back();
  if (isMovie) {
    *journey = {viewpoint.journey, wanted, nullptr};
    return found;
  }
  // While the hand moves, the colours stay as long as they still suit.
  const auto fitting = own->curveAt(0);
  if (keyed ||
      !spreadAlike(journey->fitting ? *journey->fitting : *journey->shown, *fitting, own->firstCount()))
    *journey = {viewpoint.journey, inPhaseWith(*journey->shown, *wanted, own->firstCount()), fitting};
  auto steadied = std::make_shared<Survey>(*found);
  steadied->setCurve(journey->shown);
  return steadied;
}

double Painter::colorLag(const std::string& journey, const Revision& keyed, double time,
                         const Jobs::Job& job) {
  const FrameSpec frame = keyed.timeline()->at(time);
  if (!needsSurvey(frame) || !LookNeeds(frame.color).curve) return 0;
  std::shared_ptr<const ShadingCurve> shown;
  {
    const std::lock_guard lock(mutex_);
    const auto found = std::ranges::find(journeys_, journey, &Journey::name);
    if (found == journeys_.end()) return 0;
    shown = found->shown;
  }
  const double count = surveyOf(stillOf(keyed, frame), nullptr, job)->firstCount();
  return shown->tripsAt(count) - surveyOf(keyed.shape(), &keyed, job)->curveAt(time)->tripsAt(count);
}

Painting Painter::paint(const Viewpoint& viewpoint, Size size, int samples, const Jobs::Job& job) {
  if (std::min(size.width, size.height) < 1 || std::max(size.width, size.height) > kLongestSide ||
      size.area() > kMostPixels || samples < 1 || samples > kMostSamples) {
    throw InputError(fmt::format("a picture has at most {} pixels, {} on a side, and {} samples", kMostPixels,
                                 kLongestSide, kMostSamples));
  }
  const std::shared_ptr<const Timeline> timeline = timelineOf(viewpoint);
  const double time = viewpoint.time;
  const FrameSpec frame = timeline->at(time);
  RenderOptions options;
  options.context = contextOf(job.cancel());
  options.context.samples = &samples_;
  options.context.samplesEveryChannel = viewpoint.servesEveryLook;
  options.readPicture = readPicture;
  options.orbits = orbits_;
  options.size = size;
  options.samples = samples;
  options.survey = surveyFor(viewpoint, frame, job);
  Renderer renderer(timeline, options);
  const auto start = std::chrono::steady_clock::now();
  Painting painting{frame, renderer.at(time), renderer.iterationsAt(time), renderer.numberTypeAt(time)};
  painting.milliseconds =
      std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
  if (frame.solid) painting.clearance = clearanceOf(timeline, time, options);
  return painting;
}

std::optional<Minibrot> Painter::findMinibrotIn(const Viewpoint& viewpoint, const Jobs::Job& job) {
  // A minibrot's period may be well past the counts around it.
  constexpr int64_t kLongestPeriod = 20'000'000;
  const FrameSpec frame = timelineOf(viewpoint)->at(viewpoint.time);
  if (!frame.plane) throw InputError("a solid has no minibrots");
  const Size size = viewpoint.scene->scene().video.size;
  return findMinibrot(frame.plane->formula,
                      {frame.plane->center, frame.plane->radius,
                       static_cast<double>(size.width) / size.height, frame.plane->orientation()},
                      kLongestPeriod, contextOf(job.cancel()));
}

}  // namespace mandelreel::explore
