#pragma once

#include "media/movie_format.h"
#include "schedule/movie.h"
#include "schedule/progress.h"
#include "schedule/work_folder.h"

namespace mandelreel {

/// How a running job is watched and stopped.
struct JobControl {
  const Cancel* cancel = &Cancel::never();
  BlobStore* cache = nullptr;
  /// Called once it is known which frames are to be drawn.
  std::function<void()> onStart = [] {};
  /// Called on any thread, with what the user should know.
  std::function<void(const std::string&)> warn = [](const std::string&) {};
  /// Whether anyone reads the time left; a long render then samples the scene to get it right.
  bool isWatched = false;
  /// The most drawing that a crash may lose, beyond the frames that are under way.
  double checkpointSeconds = 20;
};

/// What becomes of the frames that a job's work folder holds.
enum class KeptFrames { Use, Discard };

/// One movie into one output, in any number of runs and parts.
class RenderJob {
 public:
  /// Checks the frames, the format, the encoder and the scene's files, and touches nothing. `overrides` only
  /// tell people later whose work this is.
  RenderJob(Movie movie, std::filesystem::path output, std::optional<FrameRange> frames = std::nullopt,
            std::vector<std::string> overrides = {}, KeptFrames kept = KeptFrames::Use);

  const std::filesystem::path& output() const { return output_; }
  FrameRange frames() const { return manifest_.frames; }
  const WorkFolder& work() const { return work_; }
  const Progress& progress() const { return progress_; }
  /// Those of the format and the renderer, and news of other scenes' or other editions' work on this output.
  std::vector<std::string> warnings() const;

  /// Draws what is missing, writes the output and removes the work.
  void render(const JobControl& control = {});
  /// Draws what is missing of one part, and leaves it in the work folder. Returns the part's frames. It
  /// discards nothing, since other parts may be at work.
  FrameRange renderPart(Part part, const JobControl& control = {});
  /// Writes the output and removes the work. Throws an Error that names what is missing.
  void join(const JobControl& control = {});

  /// Throws an InputError if there are fewer frames.
  void checkPartCount(int64_t count) const;
  /// Checks the destination, and creates the work folder for parts to come.
  void prepareForParts() const;

 private:
  MovieFormat chooseFormat() const;
  /// The folders that are to be discarded.
  std::vector<WorkFolder> unwantedWork() const;
  void discardUnwantedWork() const;
  int64_t segmentLength() const;
  WorkContext contextOf(const JobControl& control);
  std::vector<float> withEncoding(std::vector<float> costs) const;
  std::vector<Piece> intactPieces(WorkFolder::Kind kind, FrameRange frames, const JobControl& control);
  std::vector<Piece> finishedPieces(FrameRange frames, const JobControl& control);
  void draw(FrameRange frames, std::vector<float> costs, const JobControl& control);
  void requireAll(const std::vector<FrameRange>& finished) const;
  void writeOutput(const JobControl& control);

  Movie movie_;
  std::filesystem::path output_;
  Manifest manifest_;
  KeptFrames kept_;
  std::optional<MovieFormat> firstReleaseFormat_;
  MovieFormat format_;
  std::vector<std::string> rendererWarnings_;
  WorkFolder work_;
  Progress progress_;
};

/// Throws an InputError that says how to give the scene a length, if it has no frames.
FrameRange allFramesOf(const Movie& movie);

}  // namespace mandelreel
