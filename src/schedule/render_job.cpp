#include "schedule/render_job.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "media/movie_file.h"
#include "schedule/destination.h"
#include "schedule/earlier_work.h"
#include "schedule/estimate.h"
#include "schedule/fingerprint.h"
#include "schedule/frame_keeper.h"
#include "schedule/frame_pipeline.h"
#include "schedule/threads.h"
#include "schedule/work_status.h"

namespace mandelreel {
namespace {

namespace fs = std::filesystem;
using Kind = WorkFolder::Kind;

FrameRange checkedFrames(const Movie& movie, std::optional<FrameRange> asked) {
  const FrameRange all = allFramesOf(movie);
  if (asked && (asked->count() <= 0 || !all.contains(*asked))) {
    throw InputError(fmt::format("frames {} are not a stretch of this movie, whose frames are {}",
                                 asked->toString(), all.toString()));
  }
  return asked.value_or(all);
}

/// Sampling the scene takes a second or so, which only a long render can spare.
bool isLongRender(const Stopwatch& running, const Progress& progress) {
  return running.seconds() > 3 && running.seconds() + progress.report().secondsLeft > 40;
}

}  // namespace

FrameRange allFramesOf(const Movie& movie) {
  if (movie.timeline().frameCount() > 0) return {0, movie.timeline().frameCount()};
  if (movie.timeline().duration() > 0)
    throw InputError(SourceLocation{movie.scene().path.string()},
                     "the scene is shorter than half a frame; make it longer, or raise video.fps");
  throw InputError(
      SourceLocation{movie.scene().path.string()},
      "the scene has no length; give it keyframes or video.duration, or draw it with 'mandelreel still'");
}

RenderJob::RenderJob(Movie movie, fs::path output, std::optional<FrameRange> frames,
                     std::vector<std::string> overrides, KeptFrames kept)
    : movie_(std::move(movie)),
      output_(std::move(output)),
      manifest_{fs::absolute(movie_.scene().path).string(), std::move(overrides), movie_.isDraft(),
                checkedFrames(movie_, frames)},
      kept_(kept),
      firstReleaseFormat_(firstReleaseFormat(movie_, output_, manifest_.frames)),
      format_(chooseFormat()),
      rendererWarnings_(movie_.makeRenderer()->warnings()),
      work_(output_, fingerprintOf(movie_, format_, manifest_.frames)) {
  if (format_.isSequence()) numberedPath(output_, 0);
  progress_.start(manifest_.frames.count(), {manifest_.frames}, format_.secondsPerFrame() / threadCount());
}

MovieFormat RenderJob::chooseFormat() const {
  if (firstReleaseFormat_ && kept_ == KeptFrames::Use) return *firstReleaseFormat_;
  return {movie_.video(), output_};
}

std::vector<WorkFolder> RenderJob::unwantedWork() const {
  std::vector<WorkFolder> folders;
  if (kept_ == KeptFrames::Use) return folders;
  folders.emplace_back(output_, work_.path().filename());
  if (firstReleaseFormat_)
    folders.emplace_back(output_, fingerprintOf(movie_, *firstReleaseFormat_, frames()));
  return folders;
}

void RenderJob::discardUnwantedWork() const {
  std::vector<WorkFolder> folders = unwantedWork();
  for (WorkFolder& folder : folders) folder.claim(manifest_);  // refused while any render is at work there
  for (WorkFolder& folder : folders) folder.remove();
}

std::vector<std::string> RenderJob::warnings() const {
  std::vector<std::string> warnings = rendererWarnings_;
  warnings.insert(warnings.end(), format_.warnings().begin(), format_.warnings().end());
  const std::vector<WorkFolder> unwanted = unwantedWork();
  for (WorkFolder& folder : WorkFolder::allOf(output_)) {
    if (!folder.holdsWork() || std::ranges::count(unwanted, folder.path(), &WorkFolder::path) > 0) continue;
    if (folder.path() != work_.path()) {
      warnings.push_back(describeUnusedWork(folder, movie_, format_));
    } else if (auto news = describeEdition(std::move(folder), movie_, format_)) {
      warnings.push_back(std::move(*news));
    }
  }
  return warnings;
}

void RenderJob::checkPartCount(int64_t count) const {
  if (count <= frames().count()) return;
  throw InputError(fmt::format("{} frames do not make {} parts; use at most {}", frames().count(), count,
                               frames().count()));
}

void RenderJob::prepareForParts() const {
  prepareDestination(output_, movie_.scene());
  discardUnwantedWork();
  work_.create(manifest_);
}

void RenderJob::render(const JobControl& control) {
  prepareDestination(output_, movie_.scene());
  discardUnwantedWork();
  work_.claim(manifest_);
  try {
    draw(frames(), {}, control);
  } catch (...) {
    if (!work_.holdsWork() && work_.divisions(frames()).empty()) work_.remove();
    throw;
  }
  writeOutput(control);
}

FrameRange RenderJob::renderPart(Part part, const JobControl& control) {
  checkPartCount(part.count);
  prepareDestination(output_, movie_.scene());
  work_.claim(manifest_, part);
  std::vector<float> costs;
  const FrameRange own = work_.parts(frames(), part.count, [&] {
    progress_.setActivity("dividing the movie");
    costs = withEncoding(portableFrameCosts(movie_, contextOf(control)));
    return splitByCost(frames(), costs, part.count, segmentLength());
  })[part.number - 1];
  draw(own, std::move(costs), control);
  return own;
}

void RenderJob::join(const JobControl& control) {
  // Names alone tell what is missing, even while parts are running.
  requireAll(rangesOf(work_.pieces(Kind::Finished)));
  prepareDestination(output_, movie_.scene());
  work_.claim(manifest_);
  progress_.start(frames().count(), {}, 0);
  control.onStart();
  writeOutput(control);
}

int64_t RenderJob::segmentLength() const {
  // A crash also loses the encoder's work on the open segment, so a slow encoder gets shorter ones.
  constexpr double kEncoderSeconds = 100, kFewestFrames = 48;
  const auto affordable =
      static_cast<int64_t>(std::max(kFewestFrames, kEncoderSeconds / format_.secondsPerFrame()));
  return std::min(longestSegment(format_.video().fps), affordable);
}

WorkContext RenderJob::contextOf(const JobControl& control) {
  return {control.cancel, &work_, control.cache,
          [this](const std::string& line) { progress_.setActivity(line); }};
}

std::vector<float> RenderJob::withEncoding(std::vector<float> costs) const {
  for (float& cost : costs) cost += static_cast<float>(format_.secondsPerFrame());
  return costs;
}

std::vector<Piece> RenderJob::intactPieces(Kind kind, FrameRange frames, const JobControl& control) {
  progress_.setActivity("checking the kept frames");
  std::vector<Piece> pieces = work_.pieces(kind);
  std::erase_if(pieces, [&](const Piece& piece) {
    control.cancel->check();
    if (!frames.contains(piece.frames)) return true;
    if (WorkFolder::verify(piece)) return false;
    control.warn(fmt::format("{} is damaged; frames {} must be drawn again", piece.path.string(),
                             piece.frames.toString()));
    return true;
  });
  return pieces;
}

std::vector<Piece> RenderJob::finishedPieces(FrameRange frames, const JobControl& control) {
  const std::vector<Piece> pieces = intactPieces(Kind::Finished, frames, control);
  std::vector<Piece> chosen;
  for (const size_t index : bestCover(rangesOf(pieces))) chosen.push_back(pieces[index]);
  return chosen;
}

void RenderJob::draw(FrameRange frames, std::vector<float> costs, const JobControl& control) {
  const std::vector<FrameRange> missing = gapsIn(frames, rangesOf(finishedPieces(frames, control)));
  const std::vector<Piece> waiting = intactPieces(Kind::Waiting, frames, control);
  FrameKeeper keeper(work_, format_, cutOnGrid(missing, segmentLength()), waiting,
                     {control.checkpointSeconds, control.cancel, control.warn});

  std::vector<FrameRange> toDraw;
  const std::vector<FrameRange> waitingFrames = rangesOf(waiting);
  for (const FrameRange gap : missing)
    std::ranges::copy(gapsIn(gap, waitingFrames), std::back_inserter(toDraw));
  progress_.start(frames.count(), toDraw, format_.secondsPerFrame() / threadCount());
  if (!costs.empty()) progress_.setCosts(costs);
  control.onStart();

  RenderOptions options;
  options.context = contextOf(control);
  const auto renderer = movie_.makeRenderer(std::move(options));
  const Stopwatch running;
  FramePipeline pipeline;
  pipeline.width = pipelineWidth(renderer->size(), threadCount());
  pipeline.isFree = [&](int64_t frame) { return keeper.isWaiting(frame); };
  pipeline.prepare = [&](int64_t frame) -> std::function<std::string()> {
    control.cancel->check();
    if (auto kept = keeper.recall(frame))
      return [bytes = std::move(*kept)]() mutable { return std::move(bytes); };
    if (costs.empty() && control.isWatched && isLongRender(running, progress_)) {
      progress_.setActivity("sampling the scene");
      costs = withEncoding(renderer->estimate().seconds);
      progress_.setCosts(costs);
    }
    const double time = movie_.timeline().timeOf(frame);
    const bool withDepths = format_.isExrSequence() && movie_.timeline().at(time).solid;
    return [&, time, withDepths, job = renderer->prepare(frame)] {
      return format_.pack(job(), withDepths ? renderer->raw(time) : RawPicture());
    };
  };
  pipeline.accept = [&](int64_t frame, std::string_view bytes) {
    keeper.add(frame, bytes);
    if (!keeper.isWaiting(frame)) progress_.frameDone();
  };
  pipeline.run(missing);
  keeper.sync();
}

void RenderJob::requireAll(const std::vector<FrameRange>& finished) const {
  const std::vector<FrameRange> gaps = gapsIn(frames(), finished);
  if (gaps.empty()) return;
  throw Error(fmt::format("{} cannot be joined: {}", output_.string(), describeGaps(work_, frames(), gaps)));
}

void RenderJob::writeOutput(const JobControl& control) {
  const std::vector<Piece> pieces = finishedPieces(frames(), control);
  requireAll(rangesOf(pieces));
  const auto onProgress = [&](double share) {
    control.cancel->check();
    progress_.setActivity(fmt::format("writing the output: {:.0f}%", 100 * share));
  };

  if (format_.isSequence()) {
    for (const Piece& piece : pieces) {
      onProgress(static_cast<double>(piece.frames.first - frames().first) /
                 static_cast<double>(frames().count()));
      syncToDisk(piece.path);
      publish(piece.path, numberedPath(output_, piece.frames.first));
    }
  } else {
    std::vector<fs::path> segments(pieces.size());
    std::ranges::transform(pieces, segments.begin(), &Piece::path);
    const TemporaryPath whole(work_.path());
    const Scene& scene = movie_.scene();
    joinSegments(format_, segments,
                 {scene.title, scene.storedText, frames().first, movie_.timeline().frameCount()},
                 whole.path(), onProgress);
    syncToDisk(whole.path());
    publish(whole.path(), output_);
  }
  syncToDisk(fs::absolute(output_).parent_path());
  work_.remove();
  progress_.setActivity("");
}

}  // namespace mandelreel
