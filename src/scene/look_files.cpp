#include "scene/look_files.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/files.h"
#include "core/text.h"
#include "scene/examples.h"
#include "scene/importer.h"
#include "scene/limits.h"
#include "scene/value_reader.h"

namespace mandelreel {

namespace {

std::string readNamedFile(const std::filesystem::path& path, size_t mostBytes, Place place) {
  try {
    return decodeText(readFile(path, mostBytes));
  } catch (const InputError& error) {
    throw Fault(place, error.what());
  }
}

/// Another program's colours, as the YAML that `import` would write.
int addImportedLook(const std::filesystem::path& path, std::string_view text, Place place, Faults& faults) {
  Import colors;
  try {
    colors = parseLocationColors(text, path);
  } catch (const InputError& error) {
    throw Fault(place, error.what());
  }
  if (colors.dive.colors.empty())
    throw Fault(place, fmt::format("{} holds no colours that can be imported", path.string()));
  for (const std::string& warning : colors.warnings) faults.warn(place, warning);
  return faults.addSource(path.string() + " (as imported)", "color:\n" + colors.dive.colors);
}

int addLookSource(const YamlNode& node, Faults& faults) {
  const std::string name(trim(readText(node)));
  if (name.find_first_of("./") != std::string::npos) {
    const std::filesystem::path path = readPath(node, faults.folderOf(node.place));
    const std::string text = readNamedFile(path, limits::kLocationBytes, node.place);
    return isLocationFile(path) ? addImportedLook(path, text, node.place, faults)
                                : faults.addSource(path.string(), text);
  }
  if (const auto text = builtInLook(plainKey(name)))
    return faults.addSource("the look " + name, std::string(*text));
  throw Fault(node.place,
              fmt::format("unknown look '{}'; {}", excerpt(name), didYouMean(name, builtInLookNames())));
}

}  // namespace

std::vector<std::string> builtInLookNames() {
  std::vector<std::string> names;
  for (const EmbeddedFile& look : builtInLooks())
    names.emplace(look.name == "default" ? names.begin() : names.end(), look.name);
  return names;
}

std::optional<std::string_view> builtInLook(std::string_view name) {
  const auto found = std::ranges::find(builtInLooks(), name, &EmbeddedFile::name);
  return found == builtInLooks().end() ? std::nullopt : std::optional(found->text);
}

YamlNode readLook(const YamlNode& node, Faults& faults) {
  const int source = addLookSource(node, faults);
  YamlNode root = parseYaml(faults.textOf(source), source, faults);
  // Any scene can lend its colours.
  std::erase_if(root.children,
                [](const YamlNode& child) { return split(plainKey(child.key), '.')[0] != "color"; });
  if (!root.isMap() || root.children.empty())
    throw Fault(node.place, fmt::format("'{}' has no 'color:' block", excerpt(node.text)));
  return root;
}

std::shared_ptr<const ShaderSource> readShader(const YamlNode& node, const Faults& faults) {
  if (!node.isScalar() || node.text.size() > limits::kShaderBytes)
    refuse(node, fmt::format("a .glsl file, or at most {} KiB of GLSL after 'shader: |'",
                             limits::kShaderBytes >> 10));
  if (node.text.find('{') == std::string::npos) {
    const std::filesystem::path path = readPath(node, faults.folderOf(node.place));
    return std::make_shared<const ShaderSource>(
        ShaderSource{readNamedFile(path, limits::kShaderBytes, node.place), {path.string(), 1}});
  }
  SourceLocation start = node.place.in(faults.sources());
  const std::string_view line = lineOf(faults.textOf(node.place.source), start.line);
  if (start.line > 0 && line.substr(std::min<size_t>(start.column - 1, line.size())).starts_with('|'))
    ++start.line;
  start.column = 0;
  return std::make_shared<const ShaderSource>(ShaderSource{node.text, start});
}

}  // namespace mandelreel
