#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <sstream>
#include <unordered_map>

#include "core/text.h"
#include "scene/limits.h"
#include "scene/yaml.h"
#include "scene/yaml_text.h"

namespace mandelreel {
namespace {

using Kind = YamlNode::Kind;

struct Extent {
  size_t values = 0, bytes = 0, depth = 0;
};

Extent extentOf(const YamlNode& node) {
  Extent extent{1, node.text.size() + node.key.size(), 0};
  for (const YamlNode& child : node.children) {
    const Extent inner = extentOf(child);
    extent = {extent.values + inner.values, extent.bytes + inner.bytes,
              std::max(extent.depth, inner.depth + 1)};
  }
  return extent;
}

/// Of the scalar whose anchor, tag or first character is at `start`. yaml-cpp takes all that follows an open
/// quote as its text, if the file ends with a line break.
bool opensEndlessQuote(std::string_view text, size_t start) {
  while (start < text.size() && (text[start] == '&' || text[start] == '!')) {
    start = text.find_first_not_of(" \t\n", text.find_first_of(" \t\n", start));
  }
  if (start >= text.size() || (text[start] != '"' && text[start] != '\'')) return false;
  const char quote = text[start];
  for (size_t i = start + 1; i < text.size(); ++i) {
    const bool escapes = quote == '"' ? text[i] == '\\' : text.substr(i, 2) == "''";
    if (!escapes && text[i] == quote) return false;
    if (escapes) ++i;
  }
  return true;
}

/// Builds the tree from the parser's events. yaml-cpp's own tree takes duplicate keys and aliases that hold
/// themselves, and does not merge.
class TreeBuilder : public YAML::EventHandler {
 public:
  TreeBuilder(std::string_view text, int source, Faults& faults)
      : text_(text), source_(source), faults_(faults) {}

  YamlNode takeRoot() { return std::move(root_); }
  Place documentPlace() const { return document_; }
  Place placeOf(const YAML::Mark& mark) const { return {source_, mark.line + 1, mark.column + 1}; }

  void OnDocumentStart(const YAML::Mark& mark) override {
    document_ = placeOf(mark);
    anchors_.clear();
  }
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    // The mark is that of whatever follows, which may be lines away.
    Place place = placeOf(mark);
    if (!open_.empty() && open_.back().hasKey) place = open_.back().key.place;
    if (!open_.empty() && open_.back().node.isList()) {
      const YamlNode& list = open_.back().node;
      place = list.children.empty() ? list.place : list.children.back().place;
    }
    add(YamlNode::collection(Kind::Null, place), anchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    if (tag == "!" && opensEndlessQuote(text_, mark.pos))
      throw Fault(placeOf(mark), "this quote is never closed");
    // yaml-cpp writes the escapes \N and \_ as single bytes, which are not UTF-8.
    const bool mayBeBroken = tag != "?" && value.find_first_of("\x85\xa0") != std::string::npos;
    add(YamlNode::scalar(mayBeBroken ? decodeText("  " + value).substr(2) : value, placeOf(mark)), anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) throw Fault(placeOf(mark), "an alias cannot stand inside its own anchor");
    charge(found->second, placeOf(mark));
    YamlNode copy = found->second;
    copy.place = placeOf(mark);
    add(std::move(copy), YAML::NullAnchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Kind::List, mark, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Kind::Map, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Open {
    YamlNode node;
    YAML::anchor_t anchor = YAML::NullAnchor;
    YamlNode key;
    bool hasKey = false;
  };

  void checkDepth(size_t added, Place place) const {
    if (open_.size() + added <= limits::kNesting) return;
    throw Fault(place, fmt::format("nested too deep; the limit is {} levels", limits::kNesting));
  }

  /// Counts a copy of `node` before it is made.
  void charge(const YamlNode& node, Place place) {
    const Extent extent = extentOf(node);
    checkDepth(extent.depth, place);
    copied_.values += extent.values;
    copied_.bytes += extent.bytes;
    if (copied_.values <= limits::kAliasedValues && copied_.bytes <= limits::kFileBytes) return;
    throw Fault(place, fmt::format("anchors and aliases repeat too much; the limit is {} values or {} MiB",
                                   limits::kAliasedValues, limits::kFileBytes >> 20));
  }

  void open(Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    checkDepth(1, placeOf(mark));
    open_.push_back({YamlNode::collection(kind, placeOf(mark)), anchor, {}, false});
  }

  void close() {
    Open done = std::move(open_.back());
    open_.pop_back();
    if (done.node.isMap()) resolveKeys(done.node);
    done.node.children.shrink_to_fit();
    add(std::move(done.node), done.anchor);
  }

  void add(YamlNode node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) {
      charge(node, node.place);
      anchors_[anchor] = node;
    }
    if (open_.empty()) {
      root_ = std::move(node);
      return;
    }
    Open& parent = open_.back();
    if (parent.node.isMap()) {
      parent.hasKey = !parent.hasKey;
      if (parent.hasKey) {
        if (!node.isScalar()) throw Fault(node.place, "a key must be a word, as in 'zoom: 2'");
        parent.key = std::move(node);
        return;
      }
      node.key = std::move(parent.key.text);
      node.keyPlace = parent.key.place;
    }
    parent.node.children.push_back(std::move(node));
  }

  /// Drops duplicates, and fills in from `<<` the keys that the map does not have.
  void resolveKeys(YamlNode& map) {
    std::vector<YamlNode> given, merged;
    given.swap(map.children);
    std::unordered_map<std::string, int> lines;
    for (YamlNode& child : given) {
      if (child.key == "<<" && child.isList()) {
        std::ranges::move(child.children, std::back_inserter(merged));
      } else if (child.key == "<<") {
        merged.push_back(std::move(child));
      } else if (const auto [first, isNew] = lines.emplace(plainKey(child.key), child.keyPlace.line); isNew) {
        map.children.push_back(std::move(child));
      } else {
        faults_.add(child.keyPlace,
                    fmt::format("duplicate key '{}', which is on line {} too; keep one of them",
                                excerpt(child.key), first->second));
      }
    }
    for (YamlNode& other : merged) {
      if (!other.isMap()) throw Fault(other.place, "'<<' merges a map, such as *name or {zoom: 2}");
      for (YamlNode& child : other.children) {
        if (lines.emplace(plainKey(child.key), 0).second) map.children.push_back(std::move(child));
      }
    }
  }

  std::string_view text_;
  int source_;
  Faults& faults_;
  Place document_;
  YamlNode root_;
  std::vector<Open> open_;
  std::unordered_map<YAML::anchor_t, YamlNode> anchors_;
  Extent copied_;
};

}  // namespace

YamlNode parseYaml(std::string_view text, int source, Faults& faults) {
  screenYaml(text, source);
  const std::string plain = withPlainLayout(text);
  std::istringstream stream(plain);
  TreeBuilder builder(plain, source, faults);
  try {
    YAML::Parser parser(stream);
    YamlNode root;
    // Empty documents may stand round the scene. After a stray comma, yaml-cpp reports them without end.
    constexpr int kMostDocuments = 4;
    for (int count = 0; parser.HandleNextDocument(builder); ++count) {
      YamlNode document = builder.takeRoot();
      if (count == kMostDocuments)
        throw Fault(builder.documentPlace(), "stray punctuation; expected 'key: value'");
      if (document.isNull()) continue;
      if (!root.isNull()) {
        throw Fault(
            builder.documentPlace(),
            "a second YAML document starts here; remove the '---' before it, or check the indentation");
      }
      root = std::move(document);
    }
    return root;
  } catch (const YAML::Exception& error) {
    throw explainSyntaxError(text, builder.placeOf(error.mark), error.msg);
  }
}

}  // namespace mandelreel
