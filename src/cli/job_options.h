#pragma once

#include <memory>

#include "cli/command.h"
#include "schedule/render_job.h"

// What render, join and submit have in common.
namespace mandelreel {

/// The options that say which job is meant, then `own`.
std::vector<Option> withJobOptions(const std::vector<Option>& own);
Option checkpointOption();
Option restartOption();
/// Prints the job's warnings.
std::unique_ptr<RenderJob> jobOf(const Arguments& arguments);

/// --quiet and --progress.
std::vector<Option> progressOptions();
/// Shows the job's progress while `work` runs, and stops it at Ctrl-C. `work` returns the line that reports
/// its success.
void runJob(const Arguments& arguments, const RenderJob& job,
            const std::function<std::string(const JobControl&)>& work);

/// "Wrote OUT", with its frames and size.
std::string describeOutput(const RenderJob& job);

}  // namespace mandelreel
