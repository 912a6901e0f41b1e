#include <fmt/core.h>

#include "cli/interruption.h"
#include "cli/job_options.h"
#include "cli/progress_display.h"
#include "cli/shared_options.h"
#include "core/files.h"
#include "schedule/slurm.h"

namespace mandelreel {
namespace {

namespace fs = std::filesystem;

SlurmRequest requestOf(const Arguments& arguments, const RenderJob& job) {
  constexpr int64_t kMostParts = 1'000'000;
  SlurmRequest request;
  request.program = fs::read_symlink("/proc/self/exe");
  request.folder = fs::current_path();
  request.workFolder = fs::absolute(job.work().path());
  request.parts = arguments.integer("--parts", 1, kMostParts).value_or(1);
  request.mostAtOnce = arguments.integer("--max-running", 1, kMostParts);
  request.sbatchOptions = arguments.list("--sbatch");
  for (const std::string& option : arguments.list("SBATCH_OPTION")) request.sbatchOptions.push_back(option);

  request.jobArguments = {fs::absolute(arguments.text("SCENE")), "--output", fs::absolute(job.output())};
  for (const char* name : {"--set", "--frames", "--threads", "--cache"}) {
    for (const std::string& value : arguments.list(name))
      request.jobArguments.push_back(name + ("=" + value));
  }
  if (arguments.has("--draft")) request.jobArguments.emplace_back("--draft");
  if (const auto seconds = arguments.number("--checkpoint", 0, 86400)) {
    request.partArguments = {fmt::format("--checkpoint={}", *seconds)};
  }
  return request;
}

void waitFor(const std::string& joinJob, const RenderJob& job) {
  setInterruptionMessage(
      "Interrupted. The jobs go on; 'mandelreel status' follows them, and 'scancel' stops them.");
  const WorkFolder& work = job.work();
  const FrameRange frames = job.frames();
  ProgressReport report{0, frames.count(), 0, 0, 0, "kept by the Slurm jobs"};
  {
    const ProgressDisplay display(
        ProgressDisplay::usualStyle(), [&, asked = std::optional<Stopwatch>()]() mutable {
          if (!asked || asked->seconds() > 2) {  // spares a shared file system
            report.done = std::max(report.done, frames.count() - frameCountOf(work.undrawn(frames)));
            asked.emplace();
          }
          return report;
        });
    waitForSlurmJob(joinJob, cancelOnSignals());
  }
  // Only a join that succeeds removes the manifest.
  if (work.manifest()) {
    const fs::path log = work.path() / "join.log";
    throw Error(fmt::format(
        "{}The jobs ended without writing {}. Their logs are in {}; submit again to go on.",
        fs::exists(log) ? readFile(log, 1 << 20) : "", job.output().string(), work.path().string()));
  }
  fmt::print(stderr, "{} by Slurm.\n", describeOutput(job));
}

void runSubmit(const Arguments& arguments) {
  const auto job = jobOf(arguments);
  const SlurmRequest request = requestOf(arguments, *job);
  job->checkPartCount(request.parts);
  const BatchJob array = partsJob(request);
  if (arguments.has("--dry-run")) {
    fmt::print("{}\n{}", array.toString(), joinJob(request, "ARRAY_JOB_ID").toString());
    return;
  }

  job->prepareForParts();
  fs::remove(job->work().path() / "join.log");
  const std::string arrayId = array.submit();
  fmt::print("parts: Slurm job {}\n", arrayId);
  const std::string joinId = joinJob(request, arrayId).submit();
  fmt::print("join: Slurm job {}\n", joinId);
  std::fflush(stdout);
  if (arguments.has("--wait")) {
    waitFor(joinId, *job);
  } else {
    fmt::print(stderr, "Follow them with: {}\n", shellLine({"mandelreel", "status", job->output()}));
  }
}

}  // namespace

Command submitCommand() {
  return {
      "submit",
      "Render on a Slurm cluster: a job array of parts, then a join",
      withJobOptions({{"--parts", "N", "How many parts, each a task of the array", Option::Count::Required},
                      {"--max-running", "N", "Run at most this many parts at once"},
                      {"--sbatch", "OPTION", "An option for sbatch: --sbatch=--time=60. May be repeated",
                       Option::Count::Repeated},
                      {"SBATCH_OPTION", "", "Options for sbatch, after --", Option::Count::Repeated},
                      {"--dry-run", "", "Print the sbatch commands and their scripts, and submit nothing"},
                      {"--wait", "", "Stay until the movie is whole, and fail if it is not"},
                      checkpointOption(),
                      restartOption()}),
      {{"dive.yaml -o dive.mp4 --parts 100 -- --partition=cpu --cpus-per-task=16 --time=4:00:00",
        "A hundred tasks of 16 CPUs"},
       {"dive.yaml -o dive.mp4 --parts 8 --dry-run", "See what would be submitted"}},
      runSubmit};
}

}  // namespace mandelreel
