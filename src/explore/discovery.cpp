#include "explore/discovery.h"

#include <fmt/core.h>

#include "core/text.h"
#include "director/discover.h"
#include "explore/rewrite.h"
#include "scene/spellings.h"

namespace mandelreel::explore {
namespace {

std::optional<Wide> typedDepth(const std::string& depth) {
  constexpr double kMostDigits = 100'000;
  if (depth.empty()) return std::nullopt;
  const std::optional<Decimal> zoom = readDecimal(depth);
  if (!zoom || zoom->toWide() <= Wide(1) || zoom->toWide().log10() > kMostDigits)
    throw InputError(fmt::format("'{}' is not a depth. Type a zoom such as 1e100.", excerpt(depth)));
  return zoom->toWide();
}

}  // namespace

DiscoveredDive discoverFrom(const Viewpoint& viewpoint, const std::string& depth, uint64_t seed,
                            const WorkContext& context) {
  const Revision& scene = *viewpoint.scene;
  DiscoveryOptions options;
  options.depth = typedDepth(depth);
  options.seed = seed;
  options.from = scene.holding(viewpoint.time, viewpoint.changes).scene();
  options.path = scene.scene().path;
  const Discovery found = discover(options, context);

  YamlNode root = treeOf(found.text);
  const YamlNode* colors = scene.tree().find("color");
  if (colors != nullptr && flowYaml(*colors) != "{look: default}") putNode(root, "color", *colors);
  return {scene.withText(rewriteYaml(found.text, root)), found.summary};
}

}  // namespace mandelreel::explore
