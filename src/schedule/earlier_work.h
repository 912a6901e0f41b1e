#pragma once

#include "media/movie_format.h"
#include "schedule/movie.h"
#include "schedule/work_folder.h"

// What a job makes of the work that it finds beside its output.
namespace mandelreel {

/// The format of frames that the first release left for this job, if it set the encoder up in another way
/// than we do.
std::optional<MovieFormat> firstReleaseFormat(const Movie& movie, const std::filesystem::path& output,
                                              FrameRange frames);

/// Tells how the frames in `work` differ from those that are drawn now. Nothing if that does not show.
std::optional<std::string> describeEdition(WorkFolder work, const Movie& movie, const MovieFormat& format);

/// Tells why the work in `other` is not used.
std::string describeUnusedWork(const WorkFolder& other, const Movie& movie, const MovieFormat& format);

}  // namespace mandelreel
