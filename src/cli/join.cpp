#include "cli/job_options.h"

namespace mandelreel {
namespace {

void runJoin(const Arguments& arguments) {
  const auto job = jobOf(arguments);
  runJob(arguments, *job, [&](const JobControl& control) {
    job->join(control);
    return describeOutput(*job);
  });
}

}  // namespace

Command joinCommand() {
  return {"join",
          "Put rendered parts together, without re-encoding",
          withJobOptions(progressOptions()),
          {{"dive.yaml -o dive.mp4", "After 'render --part' of every part, with the same scene and options"}},
          runJoin};
}

}  // namespace mandelreel
