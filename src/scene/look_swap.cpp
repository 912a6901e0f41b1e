#include "scene/look_swap.h"

#include <algorithm>

#include "core/text.h"
#include "scene/faults.h"
#include "scene/yaml.h"

namespace mandelreel {
namespace {

/// `prefix` is the dotted path of `map`. A key may hold dots itself.
void dropMeansOfDrawing(YamlNode& map, const std::string& prefix) {
  constexpr std::array<std::string_view, 5> kMeans{"look", "mode", "layers", "shader", "uniforms"};
  std::erase_if(map.children, [&](const YamlNode& child) {
    const std::string path = prefix + plainKey(child.key);
    const std::vector<std::string_view> words = split(path, '.');
    return words.size() > 1 && words[0] == "color" && std::ranges::count(kMeans, words[1]) > 0;
  });
  for (YamlNode& child : map.children) {
    const std::string path = prefix + plainKey(child.key);
    if (path == "color") dropMeansOfDrawing(child, "color.");
    if (path != "keyframes") continue;
    for (YamlNode& keyframe : child.children) dropMeansOfDrawing(keyframe, "");
  }
}

}  // namespace

Scene sceneInLook(const Scene& scene, std::string_view look) {
  Faults faults({scene.path.string()}, scene.text);
  YamlNode root = parseYaml(scene.text, 0, faults);
  dropMeansOfDrawing(root, "");
  return parseScene(writeYaml(root), scene.path, {"color.look=" + yamlScalar(look)});
}

}  // namespace mandelreel
