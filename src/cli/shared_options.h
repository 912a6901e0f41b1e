#pragma once

#include "cli/command.h"
#include "schedule/disk_cache.h"
#include "schedule/movie.h"

// The options that several commands have, and their meaning.
namespace mandelreel {

/// SCENE, then `own`, then --set, --threads and --cache.
std::vector<Option> withSceneOptions(std::vector<Option> own = {},
                                     Option::Count scenes = Option::Count::Required);
Option outputOption(std::string help, Option::Count count = Option::Count::Required);
Option timeOption(std::string help);
Option draftOption();
Option cacheOption();

/// SCENE with --set and --draft applied. Prints its warnings.
Movie movieOf(const Arguments& arguments);
/// --time, as seconds, m:ss or `end`.
std::optional<double> timeOf(const Arguments& arguments, const Timeline& timeline);
int threadsOf(const Arguments& arguments);

/// Opens the cache that --cache names, or the user's, for the rest of the command.
void chooseCache(const Arguments& arguments);
/// Null if it is off.
DiskCache* chosenCache();

/// Uses that cache, stops at Ctrl-C, and reports on standard error when preparation is long.
WorkContext foregroundContext();
/// In the foreground context. Prints the renderer's warnings.
std::unique_ptr<Renderer> rendererOf(const Movie& movie, RenderOptions options = {});
void printWarnings(const std::vector<std::string>& warnings);

}  // namespace mandelreel
