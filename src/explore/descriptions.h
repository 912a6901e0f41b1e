#pragma once

#include <nlohmann/json.hpp>

#include "explore/productions.h"
#include "explore/revision.h"

// What the page is told; page/api.js has the types.
namespace mandelreel::explore {

using Json = nlohmann::json;

Json describeScene(const Revision& revision, int number);
Json describeMoment(const Revision& revision, double time);
/// A control for each parameter of the scene that moving about does not set, from the parameter table.
Json describeControls(const Revision& revision, double time);
Json describePalettes();
/// The tables that do not depend on the scene: fractals, looks, presets and so on.
Json describeCatalog();
Json describeProduction(const Productions::Report& report);

}  // namespace mandelreel::explore
