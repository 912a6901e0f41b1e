#pragma once

#include <string>
#include <vector>

#include "media/movie_format.h"
#include "schedule/movie.h"

namespace mandelreel {

/// What this program draws. Raise it when a release draws some scene differently from the release before, and
/// add a row for each difference to the table in corrections.cpp.
constexpr int kEdition = 2;

/// A sentence for each correction since `edition` that shows in this movie. It may draw a few tiny pictures.
std::vector<std::string> correctionsSince(int edition, const Movie& movie, const MovieFormat& format,
                                          const WorkContext& context = {});

}  // namespace mandelreel
