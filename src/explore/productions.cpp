#include "explore/productions.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/files.h"
#include "core/text.h"
#include "media/pictures.h"
#include "schedule/threads.h"
#include "schedule/work_status.h"

namespace mandelreel::explore {
namespace {

namespace fs = std::filesystem;
using Phase = Productions::Report::Phase;

constexpr Preset kPresets[] = {{"draft", "Draft", "", true},
                               {"scene", "As the scene"},
                               {"1080p", "1080p", "1920x1080"},
                               {"4k", "4K", "3840x2160"},
                               {"portrait", "Portrait", "1080x1920"}};

/// An unfinished movie has no file yet, so it keeps its name.
fs::path outputBeside(const fs::path& scene, std::string_view preset, std::string_view extension) {
  // A '%' would ask for numbered pictures.
  std::string stem = scene.stem().string();
  std::ranges::replace(stem, '%', '_');
  if (preset != "scene") stem += fmt::format(".{}", preset);
  return freeName((scene.parent_path() / stem).string(), extension);
}

std::string_view containerFor(const VideoSettings& video) {
  if (video.codec == "ffv1") return ".mkv";
  if (video.codec == "prores") return ".mov";
  return video.alpha || video.codec.find("vp") != std::string::npos ? ".webm" : ".mp4";
}

}  // namespace

std::span<const Preset> presets() { return kPresets; }

Movie movieAs(const Revision& scene, std::string_view preset) {
  const auto* row = std::ranges::find(kPresets, preset, &Preset::name);
  if (row == std::end(kPresets)) throw InputError(fmt::format("there is no preset '{}'", excerpt(preset)));
  const Scene& own = scene.scene();
  const Movie movie(
      row->size.empty() ? own : parseScene(own.text, own.path, {fmt::format("video.size={}", row->size)}),
      scene.context());
  return row->isDraft ? movie.draft() : movie;
}

Productions::~Productions() { stop(); }

void Productions::stop() {
  const std::lock_guard lock(starting_);
  cancel_->request();
  if (thread_.joinable()) thread_.join();
}

Productions::Report Productions::report() {
  const std::lock_guard lock(mutex_);
  if (job_) report_.progress = job_->progress().report();
  return report_;
}

std::optional<fs::path> Productions::fileOf(int number) {
  const std::lock_guard lock(mutex_);
  return finished_.contains(number) ? std::optional(finished_[number]) : std::nullopt;
}

std::pair<fs::path, int64_t> Productions::prospectOf(Movie movie, const fs::path& scene,
                                                     std::string_view preset) {
  const fs::path output = outputBeside(scene, preset, containerFor(movie.video()));
  const std::optional<WorkStatus> work = statusOf(RenderJob(std::move(movie), output).work());
  return {output, work ? work->whole.kept : 0};
}

void Productions::startMovie(Movie movie, const fs::path& scene, std::string_view preset) {
  Report report;
  report.preset = preset;
  report.output = outputBeside(scene, preset, containerFor(movie.video()));
  const auto job = std::make_shared<RenderJob>(std::move(movie), report.output);
  report.messages = job->warnings();
  start(std::move(report), job, [this, job](const Cancel& cancel) {
    JobControl control;
    control.cancel = &cancel;
    control.cache = cache_;
    control.isWatched = true;
    control.warn = [this](const std::string& warning) {
      const std::lock_guard lock(mutex_);
      report_.messages.push_back(warning);
    };
    job->render(control);
  });
}

void Productions::startPicture(Movie movie, double time, const fs::path& scene, std::string_view preset) {
  checkPictureFormat(PictureFormat::Png, movie.video());
  Report report;
  report.isPicture = true;
  report.preset = preset;
  const fs::path output = report.output = outputBeside(scene, preset, ".png");
  start(std::move(report), nullptr, [this, movie = std::move(movie), time, output](const Cancel& cancel) {
    RenderOptions options;
    options.context = {.cancel = &cancel, .cache = cache_};
    const Image picture = movie.makeRenderer(options)->at(time);
    writeFileAtomically(output, encodePng(picture, movie.video().bitDepth, movie.video().hdr));
  });
}

void Productions::start(Report report, std::shared_ptr<RenderJob> job,
                        std::function<void(const Cancel&)> work) {
  const std::lock_guard starting(starting_);
  if (this->report().phase == Phase::Running)
    throw InputError("A render is under way. Stop it first, or wait for its end.");
  if (thread_.joinable()) thread_.join();
  cancel_ = std::make_unique<Cancel>();
  {
    const std::lock_guard lock(mutex_);
    report.phase = Phase::Running;
    report.number = report_.number + 1;
    report_ = std::move(report);
    job_ = std::move(job);
  }
  thread_ = std::thread([this, work = std::move(work)]() mutable {
    Phase phase = Phase::Done;
    std::string fault;
    try {
      runOnThreads(threads_, [&] { work(*cancel_); });
    } catch (const Interrupted&) {
      phase = Phase::Stopped;
    } catch (const std::exception& error) {
      phase = Phase::Failed;
      fault = error.what();
    }
    const std::lock_guard lock(mutex_);
    if (job_) report_.progress = job_->progress().report();
    // With the job goes its claim on the work folder.
    job_.reset();
    work = nullptr;
    report_.phase = phase;
    if (phase == Phase::Failed) report_.messages.push_back(fault);
    if (phase == Phase::Done) finished_[report_.number] = report_.output;
  });
}

}  // namespace mandelreel::explore
