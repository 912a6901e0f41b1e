#include "schedule/slurm.h"

#include <fmt/core.h>

#include <algorithm>
#include <thread>

#include "core/text.h"
#include "schedule/process.h"
#include "schedule/stopwatch.h"

namespace mandelreel {
namespace {

std::string shellWord(const std::string& word) {
  constexpr std::string_view kPlain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=/.,:";
  if (!word.empty() && word.find_first_not_of(kPlain) == std::string::npos) return word;
  std::string text = "'";
  // sbatch refuses a script in which a line ends with a carriage return.
  for (const char c : word) text += c == '\'' ? R"('\'')" : c == '\r' ? "\r''" : std::string(1, c);
  return text + "'";
}

/// sbatch reads % in a log's name as a pattern, and has no way to spell a backslash.
std::string logPattern(const SlurmRequest& request) {
  std::string pattern;
  for (const char c : request.workFolder.string()) {
    if (c == '\\') return "/dev/null";
    pattern.append(c == '%' ? 2 : 1, c);
  }
  return fmt::format("{}/part-%a-of-{}.log", pattern, request.parts);
}

/// The last of an option counts, so the user's overrule `usual` but not `fixed`.
std::vector<std::string> sbatch(const SlurmRequest& request, const std::vector<std::string>& usual,
                                const std::string& fixed) {
  std::vector<std::string> command{"sbatch", "--parsable", "--ignore-pbs", "--requeue", "--open-mode=append"};
  for (const auto* options : {&usual, &request.sbatchOptions}) {
    command.insert(command.end(), options->begin(), options->end());
  }
  command.push_back(fixed);
  return command;
}

/// sbatch looks for directives only above the first command, and no text of the user's stands there.
std::string scriptHead(const SlurmRequest& request) {
  return fmt::format("#!/bin/sh\nset -u\ncd {} || exit 1\n", shellWord(request.folder));
}

std::string commandLine(const SlurmRequest& request, const std::string& command) {
  return fmt::format("{} {} {}", shellWord(request.program), command, shellLine(request.jobArguments));
}

}  // namespace

std::string shellLine(const std::vector<std::string>& words) {
  std::vector<std::string> quoted(words.size());
  std::ranges::transform(words, quoted.begin(), shellWord);
  return joined(quoted, " ");
}

BatchJob partsJob(const SlurmRequest& request) {
  for (const std::string& option : request.sbatchOptions) {
    if (option.starts_with("--array") || option.starts_with("-a") || option.starts_with("--wrap")) {
      throw InputError(fmt::format(
          "sbatch's {} would undo the job; --parts and --max-running shape the array", excerpt(option)));
    }
  }
  const std::string throttle = request.mostAtOnce ? fmt::format("%{}", *request.mostAtOnce) : "";
  return {sbatch(request, {"--job-name=mandelreel", "--output=" + logPattern(request)},
                 fmt::format("--array=1-{}{}", request.parts, throttle)),
          scriptHead(request) + fmt::format("# A render that is killed outright resumes, up to twice.\n"
                                            "for attempt in 1 2 3; do\n"
                                            "  {} --part \"$SLURM_ARRAY_TASK_ID/{}\" {}\n"
                                            "  status=$?\n"
                                            "  [ $status -eq 137 ] || break\n"
                                            "done\n"
                                            "exit $status\n",
                                            commandLine(request, "render"), request.parts,
                                            shellLine(request.partArguments))};
}

BatchJob joinJob(const SlurmRequest& request, const std::string& arrayJob) {
  // After any ending: with afterok, one failed part would leave the join waiting for ever, and silent.
  return {sbatch(request, {"--job-name=mandelreel-join", "--output=/dev/null"},
                 "--dependency=afterany:" + arrayJob),
          scriptHead(request) +
              fmt::format("# Success removes the work folder, so only a failure leaves a log.\n"
                          "log=$({} --quiet 2>&1) && exit 0\n"
                          "printf '%s\\n' \"$log\" | tee {}\n"
                          "exit 1\n",
                          commandLine(request, "join"), shellWord(request.workFolder / "join.log"))};
}

std::string BatchJob::submit() const {
  // What describes an allocation that we were started in would be handed on to the new jobs. And these
  // defaults of sbatch would undo the array, or the reading of its answer.
  const ProcessResult result =
      runProcess(command, script,
                 {"SLURM_CPU", "SLURM_TRES_PER_TASK=", "SLURM_MEM_PER_", "SLURM_ARRAY_", "SLURM_NTASKS",
                  "SLURM_NPROCS=", "SRUN_CPUS_PER_TASK=", "SBATCH_ARRAY_INX=", "SBATCH_WAIT="});
  // The answer is "number" or "number;cluster", on the last line.
  const std::string_view line = split(trim(result.output), '\n').back();
  const std::string_view number = split(line, ';').front();
  if (!result.succeeded || !readInteger(number)) {
    throw Error(fmt::format("sbatch refused the job: {}", trim(result.errors + result.output)));
  }
  return std::string(number);
}

std::string BatchJob::toString() const {
  std::string mark = "END";
  while (script.find("\n" + mark + "\n") != std::string::npos) mark += '_';
  return fmt::format("{} <<'{}'\n{}{}\n", shellLine(command), mark, script, mark);
}

void waitForSlurmJob(const std::string& job, const Cancel& cancel) {
  constexpr double kLongestOutage = 600;  // seconds; a controller may be restarting
  const Stopwatch waiting;
  for (Stopwatch sinceAnswer;;) {
    // Asks less often as time passes, to spare the controller.
    for (const Stopwatch pause; pause.seconds() < std::clamp(waiting.seconds() / 20, 1.0, 30.0);) {
      cancel.check();
      std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
    const ProcessResult result =
        runProcess({"squeue", "--noheader", "--states=all", "--format=%T", "--jobs=" + job}, {},
                   {"SQUEUE_"});  // their filters would hide the job
    if (result.errors.find("Invalid job id") != std::string::npos) return;  // long gone
    if (result.succeeded) {
      sinceAnswer = {};
      for (const std::string_view ending :
           {"", "COMPLETED", "FAILED", "CANCELLED", "TIMEOUT", "OUT_OF_MEMORY", "NODE_FAIL", "BOOT_FAIL",
            "DEADLINE", "PREEMPTED"}) {
        if (trim(result.output) == ending) return;
      }
    } else if (sinceAnswer.seconds() > kLongestOutage) {
      throw Error(fmt::format("squeue does not answer, though the jobs may go on: {}", trim(result.errors)));
    }
  }
}

}  // namespace mandelreel
