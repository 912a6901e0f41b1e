#include "explore/rewrite.h"

#include <algorithm>
#include <map>

#include "core/text.h"
#include "explore/scene_tree.h"

namespace mandelreel::explore {
namespace {

constexpr size_t kNowhere = std::string::npos;

bool isBlank(char c) { return c == ' ' || c == '\t' || c == '\n'; }

/// Lines after the first start at `indent`.
std::string blockEntry(const YamlNode& parent, const YamlNode& child, size_t indent) {
  YamlNode alone = YamlNode::collection(parent.kind);
  alone.children = {child};
  std::string text = writeYaml(alone);
  text.pop_back();
  std::string indented;
  for (const char c : text) indented.append(1, c).append(c == '\n' ? indent : 0, ' ');
  return indented;
}

/// For each child of `wanted`, the index of the child of `old` that it is a later state of, or kNowhere.
std::vector<size_t> matchChildren(const YamlNode& old, const YamlNode& wanted, bool byPlace) {
  std::vector<size_t> matches(wanted.children.size(), kNowhere);
  std::vector<bool> isTaken(old.children.size());
  const auto matchBy = [&](const auto& markOf) {
    std::map<std::string, size_t> free;
    for (size_t i = 0; i < old.children.size(); ++i) {
      if (!isTaken[i]) free.emplace(markOf(old.children[i], i), i);
    }
    for (size_t i = 0; i < matches.size(); ++i) {
      const auto found = matches[i] == kNowhere ? free.find(markOf(wanted.children[i], i)) : free.end();
      if (found == free.end()) continue;
      isTaken[matches[i] = found->second] = true;
      free.erase(found);
    }
  };
  if (old.isMap()) matchBy([](const YamlNode& node, size_t) { return node.key; });
  if (byPlace) {
    matchBy([&](const YamlNode& node, size_t) {
      const Place place = old.isMap() ? node.keyPlace : node.place;
      return std::to_string(place.line) + ":" + std::to_string(place.column);
    });
  }
  if (old.isList()) matchBy([](const YamlNode&, size_t index) { return std::to_string(index); });
  return matches;
}

/// The parser tells only where a node starts. This finds where it ends, and patches it.
class Patcher {
 public:
  Patcher(std::string_view text, bool byPlace) : text_(text), byPlace_(byPlace) {
    for (size_t i = 0; i < text.size(); ++i) {
      if (text[i] == '\n') lineStarts_.push_back(i + 1);
    }
  }

  std::string patch(const YamlNode& old, const YamlNode& wanted) const {
    if (old.children.empty())
      return slice(0, text_.size()) + (text_.empty() || text_.ends_with('\n') ? "" : "\n") +
             writeYaml(wanted);
    const size_t start = offsetOf(old.place);
    const std::string rest = slice(endOf(old), text_.size());
    return slice(0, start) + collection(old, wanted) + (rest.empty() ? "\n" : rest);
  }

 private:
  /// One child in the text, from its key or dash.
  struct Entry {
    size_t start = kNowhere, end = 0;  ///< no start: it came through `<<`
    std::string gap;                   ///< since the entry before: the comma or line break, and comments
  };

  char at(size_t offset) const { return offset < text_.size() ? text_[offset] : '\0'; }
  std::string slice(size_t start, size_t end) const { return std::string(text_.substr(start, end - start)); }
  size_t offsetOf(Place place) const { return lineStarts_.at(place.line - 1) + place.column - 1; }
  size_t endOfLine(size_t offset) const { return std::min(text_.find('\n', offset), text_.size()); }
  size_t columnOf(size_t offset) const {
    return offset - *std::prev(std::ranges::upper_bound(lineStarts_, offset));
  }
  size_t endOfWord(size_t offset) const {
    return std::min(text_.find_first_of(" \t\n,]}", offset), text_.size());
  }

  size_t pastBlanks(size_t offset) const {
    while (isBlank(at(offset)) || at(offset) == '#')
      offset = at(offset) == '#' ? endOfLine(offset) : offset + 1;
    return offset;
  }

  /// Past its anchor and its tag.
  size_t contentOf(const YamlNode& node) const {
    size_t offset = offsetOf(node.place);
    while (at(offset) == '&' || at(offset) == '!') offset = pastBlanks(endOfWord(offset));
    return offset;
  }

  bool isAlias(const YamlNode& node) const { return !node.isNull() && at(offsetOf(node.place)) == '*'; }
  bool isFlow(const YamlNode& node) const { return at(contentOf(node)) == '[' || at(contentOf(node)) == '{'; }
  bool isBlock(const YamlNode& node) const {
    return !node.children.empty() && !isAlias(node) && !isFlow(node);
  }

  size_t endOfScalar(size_t offset, std::string_view value) const {
    if (const char quote = at(offset); quote == '"' || quote == '\'') {
      for (++offset; offset < text_.size(); ++offset) {
        if (quote == '"' ? at(offset) == '\\' : text_.substr(offset, 2) == "''") {
          ++offset;
        } else if (at(offset) == quote) {
          return offset + 1;
        }
      }
      return text_.size();
    }
    // However its lines are folded, it holds the same letters.
    if (at(offset) == '|' || at(offset) == '>') offset = endOfLine(offset);
    for (auto letters = std::ssize(value) - std::ranges::count_if(value, isBlank); letters > 0; ++offset)
      letters -= isBlank(at(offset)) ? 0 : 1;
    return offset;
  }

  size_t pastColon(const YamlNode& child) const {
    return text_.find(':', endOfScalar(offsetOf(child.keyPlace), child.key)) + 1;
  }

  size_t endOf(const YamlNode& node) const {
    if (node.isNull()) {
      const size_t colon = pastColon(node), word = text_.find_first_not_of(' ', colon);
      return at(word) == '~' || at(word) == 'n' || at(word) == 'N' ? endOfWord(word) : colon;
    }
    if (isAlias(node)) return endOfWord(offsetOf(node.place));
    if (node.isScalar()) return endOfScalar(contentOf(node), node.text);
    size_t end = contentOf(node) + 1;
    for (const YamlNode& child : node.children) {
      if (isOwn(node, child)) end = std::max(end, endOf(child));
    }
    if (!isFlow(node)) return endOfLine(end);
    while (end < text_.size() && at(end) != ']' && at(end) != '}')
      end = at(end) == '#' ? endOfLine(end) : end + 1;
    return end + 1;
  }

  bool isOwn(const YamlNode& parent, const YamlNode& child) const {
    return parent.isList() || offsetOf(child.keyPlace) >= offsetOf(parent.place);
  }

  std::vector<Entry> entriesOf(const YamlNode& node) const {
    const bool flow = isFlow(node);
    std::vector<Entry> entries;
    size_t before = contentOf(node) + (flow ? 1 : 0);
    for (const YamlNode& child : node.children) {
      Entry& entry = entries.emplace_back();
      if (!isOwn(node, child)) continue;
      entry.start = node.isMap() ? offsetOf(child.keyPlace)
                    : flow       ? offsetOf(child.place)
                                 : pastBlanks(before);
      entry.end = flow ? endOf(child) : endOfLine(endOf(child));
      entry.gap = slice(before, entry.start);
      before = entry.end;
    }
    return entries;
  }

  /// In place of the text from the start of `old` to its end.
  std::string collection(const YamlNode& old, const YamlNode& wanted) const {
    const bool flow = isFlow(old);
    const size_t content = contentOf(old), indent = columnOf(content);
    const std::vector<Entry> entries = entriesOf(old);
    const std::vector<size_t> matches = matchChildren(old, wanted, byPlace_);
    const std::string newGap = flow ? ", " : "\n" + std::string(indent, ' ');
    std::vector<bool> stays(entries.size());
    for (const size_t match : matches) {
      if (match != kNowhere) stays[match] = true;
    }

    std::string body;
    size_t passed = 0;
    // The whole-line comments above an entry outlive it.
    const auto keepNotesUpTo = [&](size_t end) {
      for (; passed < end; ++passed) {
        const std::string& gap = entries[passed].gap;
        if (!flow && !stays[passed] && !trim(gap).empty()) body += gap.substr(0, gap.rfind('\n'));
      }
    };
    for (size_t i = 0; i < matches.size(); ++i) {
      const YamlNode& child = wanted.children[i];
      const size_t match = matches[i];
      if (match == kNowhere || entries[match].start == kNowhere) {
        if (match != kNowhere && sameYaml(old.children[match], child)) continue;
        body += flow && body.empty() ? "" : newGap;
        body += flow ? (old.isMap() ? yamlScalar(child.key) + ": " : "") + flowYaml(child)
                     : blockEntry(old, child, indent);
        continue;
      }
      keepNotesUpTo(match);
      const std::string& gap = entries[match].gap;
      const bool wasFirst = entries[match].start - gap.size() <= content + 1;
      if (!flow) {
        body += wasFirst && gap.empty() ? newGap : gap;
      } else if (body.empty()) {
        body += wasFirst ? gap : "";
      } else {
        body += wasFirst ? newGap : gap;
      }
      body += entry(old, old.children[match], entries[match], child, indent);
    }
    keepNotesUpTo(entries.size());

    const std::string head = slice(offsetOf(old.place), content + (flow ? 1 : 0));
    if (!flow) return head + body.substr(std::min(body.find_first_not_of(" \n"), body.size()));
    return head + body + slice(std::ranges::max(entries, {}, &Entry::end).end, endOf(old));
  }

  std::string entry(const YamlNode& parent, const YamlNode& old, const Entry& span, const YamlNode& wanted,
                    size_t indent) const {
    if (old.key == wanted.key && sameYaml(old, wanted)) return slice(span.start, span.end);
    const std::string tail = slice(endOf(old), span.end);
    const bool opens =
        old.kind == wanted.kind && !isAlias(old) && !old.children.empty() && !wanted.children.empty();
    const bool fitsLine = isFlow(parent) || wanted.children.empty();
    if (old.key != wanted.key || old.isNull() || (!opens && (isBlock(old) || !fitsLine))) {
      if (!isFlow(parent)) return blockEntry(parent, wanted, indent) + tail;
      return yamlScalar(wanted.key) + ": " + flowYaml(wanted);
    }
    const std::string head = slice(span.start, opens || isAlias(old) ? offsetOf(old.place) : contentOf(old));
    if (opens) return head + collection(old, wanted) + tail;
    return head + flowYaml(wanted) + tail;
  }

  std::string_view text_;
  bool byPlace_;
  std::vector<size_t> lineStarts_{0};
};

}  // namespace

bool sameYaml(const YamlNode& a, const YamlNode& b) {
  if (a.kind != b.kind || (a.isScalar() && a.text != b.text)) return false;
  return std::ranges::equal(a.children, b.children, [&](const YamlNode& x, const YamlNode& y) {
    return (!a.isMap() || x.key == y.key) && sameYaml(x, y);
  });
}

std::string flowYaml(const YamlNode& node) {
  if (node.isNull()) return "null";
  if (node.isScalar()) return yamlScalar(node.text);
  std::vector<std::string> items;
  items.reserve(node.children.size());
  for (const YamlNode& child : node.children)
    items.push_back((node.isMap() ? yamlScalar(child.key) + ": " : "") + flowYaml(child));
  return node.isMap() ? "{" + joined(items) + "}" : "[" + joined(items) + "]";
}

namespace {

/// As sameYaml, but only layers care for the order of their keys: `<<` puts its own last.
bool readsAlike(const YamlNode& a, const YamlNode& b) {
  if (!a.isMap() || !b.isMap() || plainKey(a.key).ends_with("layers")) {
    return a.isList() && b.isList() ? std::ranges::equal(a.children, b.children, readsAlike) : sameYaml(a, b);
  }
  return a.children.size() == b.children.size() &&
         std::ranges::all_of(a.children, [&](const YamlNode& child) {
           const auto other = std::ranges::find(b.children, child.key, &YamlNode::key);
           return other != b.children.end() && readsAlike(child, *other);
         });
}

}  // namespace

std::string rewriteYaml(const std::string& text, const YamlNode& wanted) {
  // A changed anchor changes its aliases, which the next round writes out.
  constexpr int kRounds = 4;
  try {
    std::string patched = text;
    for (int round = 0; round < kRounds; ++round) {
      const YamlNode tree = treeOf(patched);
      if (readsAlike(tree, wanted)) return patched;
      patched = Patcher(patched, round == 0).patch(tree, wanted);
    }
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): a layout that is not understood here
  }
  return headingOf(text) + writeYaml(wanted);
}

}  // namespace mandelreel::explore
