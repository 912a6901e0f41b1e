#include "scene/value_reader.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "scene/limits.h"
#include "scene/spellings.h"

namespace mandelreel {
namespace {

using Type = Parameter::Type;

bool isDigits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string::npos;
}

bool hasCommaInNumber(std::string_view text) {
  const size_t comma = text.find(',');
  return comma != std::string::npos && comma > 0 && isDigits(text.substr(comma - 1, 1)) &&
         isDigits(text.substr(comma + 1, 1));
}

/// Whether `item` follows a whole number and a comma with no space, as the 75 of [-0,75] does.
bool continuesNumber(const YamlNode& before, const YamlNode& item) {
  return item.isScalar() && isDigits(item.text.substr(0, 1)) && item.text.find('.') == std::string::npos &&
         readInteger(before.text) && item.place.line == before.place.line &&
         item.place.column == before.place.column + static_cast<int>(before.text.size()) + 1;
}

constexpr std::string_view kCommaAdvice =
    "a comma cannot be part of a number; write decimals with a point (0.75), and thousands as 1000 or 1_000";

const std::string& scalarText(const YamlNode& node, std::string_view wanted) {
  if (!node.isScalar()) refuse(node, wanted);
  return node.text;
}

const std::vector<YamlNode>& listOf(const YamlNode& node, size_t count, std::string_view wanted) {
  if (!node.isList()) refuse(node, wanted);
  const std::vector<YamlNode>& items = node.children;
  for (size_t i = 1; i < items.size(); ++i) {
    const bool suspect = items.size() > count || withPlainSigns(items[i - 1].text) == "-0";
    if (suspect && continuesNumber(items[i - 1], items[i])) {
      throw Fault(
          items[i - 1].place,
          fmt::format("expected {}, but found {} numbers; if '{},{}' has a decimal comma, use a point",
                      wanted, items.size(), excerpt(items[i - 1].text), excerpt(items[i].text)));
    }
  }
  if (items.size() != count) refuse(node, wanted);
  return items;
}

std::shared_ptr<const Expression> readFormula(const YamlNode& node) {
  const std::string_view text = trim(node.text);
  if (!node.isScalar() || !text.starts_with('=')) return nullptr;
  try {
    return std::make_shared<const Expression>(std::string(text.substr(1)));
  } catch (const InputError& error) {
    throw Fault(node.place, error.what());
  }
}

std::string orUnsetWord(const Parameter& row, std::string_view wanted) {
  return row.unsetWord.empty() ? std::string(wanted) : fmt::format("{} or '{}'", wanted, row.unsetWord);
}

double readInRange(const Parameter& row, const YamlNode& node) {
  std::string_view text = node.text;
  if (row.unit == "degrees") text = withoutUnit(withoutUnit(withoutUnit(text, "°"), "deg"), "degrees");
  const std::optional<double> number = row.type == Type::Time ? readTime(text) : readNumber(text);
  const bool whole = row.type == Type::Integer;
  if (!node.isScalar() || !number || (whole && *number != std::floor(*number))) {
    if (row.type == Type::Time) refuse(node, "a time, such as 90, 1:30 or 90s");
    if (!number && readDecimal(text)) refuse(node, "a number " + row.range.describe());
    refuse(node,
           row.type == Type::Vector ? "a number" : orUnsetWord(row, whole ? "a whole number" : "a number"));
  }
  if (!row.range.holds(*number)) {
    throw Fault(node.place,
                fmt::format("'{}' is out of range; it must be {}", excerpt(node.text), row.range.describe()));
  }
  return *number;
}

Decimal readExact(const YamlNode& node, std::string_view wanted) {
  // Room for the line breaks and the indentation of a wrapped number.
  const bool tooLong = node.text.size() > 2 * static_cast<size_t>(limits::kPlaces);
  const std::optional<Decimal> number = tooLong ? std::nullopt : readDecimal(scalarText(node, wanted));
  if (tooLong || (number && number->places() > limits::kPlaces)) {
    throw Fault(node.place, fmt::format("too many digits; the limit is {} after the point", limits::kPlaces));
  }
  if (!number) refuse(node, wanted);
  return *number;
}

Decimal readCoordinate(const YamlNode& node, std::string_view wanted) {
  Decimal number = readExact(node, wanted);
  if (abs(number.toWide()) > Wide(Parameter::Range().most))
    refuse(node, "a number " + Parameter::Range().describe());
  return number;
}

/// Zeros at the end count, as they say that the number is known so far.
int typedPlacesOf(const Decimal& number, std::string_view text) {
  if (number.places() == 0) return 0;
  const std::string_view mantissa = text.substr(0, text.find_first_of("eE"));
  const std::string_view tail = mantissa.substr(mantissa.find_last_of("123456789") + 1);
  return static_cast<int>(number.places() + std::ranges::count(tail, '0'));
}

Reading readComplex(const YamlNode& node) {
  constexpr std::string_view kWanted = "a complex number, such as [-0.8, 0.156] or -0.8+0.156i";
  std::vector<YamlNode> spelled;
  if (node.isScalar()) {
    if (trim(node.text).starts_with('='))
      refuse(node, "a formula for each part, such as [\"=cos(t)\", 0.156]");
    auto [re, im] = splitComplex(node.text);
    if (node.text.size() <= 4 * static_cast<size_t>(limits::kPlaces) &&
        !(readDecimal(re) && readDecimal(im))) {
      refuse(node, kWanted);
    }
    spelled = {YamlNode::scalar(std::move(re), node.place), YamlNode::scalar(std::move(im), node.place)};
  }
  const std::vector<YamlNode>& parts = node.isScalar() ? spelled : listOf(node, 2, kWanted);
  Reading reading;
  for (size_t i = 0; i < 2; ++i) {
    reading.formulas[i] = readFormula(parts[i]);
    if (reading.formulas[i]) continue;
    Decimal& part = i == 0 ? reading.value.point.re : reading.value.point.im;
    part = readCoordinate(parts[i], "a number");
    const int places = typedPlacesOf(part, parts[i].text);
    if (places > 0 && (reading.typedPlaces == 0 || places < reading.typedPlaces))
      reading.typedPlaces = places;
  }
  return reading;
}

bool isWithinZoomLimits(Wide radius) {
  if (radius <= Wide()) return false;
  const double exponent = (Wide(2) / radius).log10();
  return exponent >= -9.000001 && exponent <= limits::kZoomExponent + 1e-6;
}

Wide readRadius(const Parameter& row, const YamlNode& node) {
  static const std::string zooms = fmt::format("a number from 1e-9 to 1e{}", limits::kZoomExponent);
  static const std::string radii = fmt::format("a number from 2e-{} to 2e9", limits::kZoomExponent);
  const std::string& wanted = row.type == Type::Zoom ? zooms : radii;
  const Wide number = readExact(node, wanted).toWide();
  const Wide radius = row.type == Type::Zoom && !number.isZero() ? Wide(2) / number : number;
  if (!isWithinZoomLimits(radius)) refuse(node, wanted);
  return radius;
}

std::array<double, 3> readColor(const Parameter& row, const YamlNode& node) {
  constexpr std::string_view kWanted = R"(a colour, such as "#ff8000" (in quotes), white or [255, 128, 0])";
  if (!node.isList()) {
    const auto codes = readSrgb(node.text);
    if (!codes) refuse(node, orUnsetWord(row, kWanted));
    return *codes;
  }
  constexpr Parameter kByte{.type = Type::Integer, .range = {0, 255}};
  const std::vector<YamlNode>& bytes = listOf(node, 3, kWanted);
  return {readInRange(kByte, bytes[0]) / 255, readInRange(kByte, bytes[1]) / 255,
          readInRange(kByte, bytes[2]) / 255};
}

size_t readChoice(const Parameter& row, const YamlNode& node) {
  const auto letters = [](std::string_view word) {
    std::string plain = plainKey(word);
    std::erase(plain, '_');
    return plain;
  };
  const std::vector<std::string> choices = row.choiceList();
  if (!node.isScalar()) refuse(node, "one of: " + joined(choices));
  const std::string typed = letters(node.text);
  // Programs that rewrite YAML turn `off` into `false`.
  const bool isOff = readFlag(node.text) == std::optional(false);
  for (size_t i = 0; i < choices.size(); ++i) {
    if (letters(choices[i]) == typed || (isOff && (choices[i] == "off" || choices[i] == "none"))) return i;
  }
  throw Fault(node.place,
              fmt::format("unknown choice '{}'; {}", excerpt(node.text), didYouMean(typed, choices)));
}

}  // namespace

void refuse(const YamlNode& node, std::string_view wanted) {
  const std::string found = node.isNull()     ? "there is no value"
                            : node.isScalar() ? fmt::format("found '{}'", excerpt(node.text))
                            : node.isMap()    ? "found a map"
                                              : fmt::format("found a list of {}", node.children.size());
  std::string message = fmt::format("expected {}, but {}", wanted, found);
  if (hasCommaInNumber(node.text)) message += fmt::format("; {}", kCommaAdvice);
  throw Fault(node.place, message);
}

std::string unknownKeyMessage(const YamlNode& entry, const std::vector<std::string>& known) {
  const std::string key = excerpt(entry.key);
  if (entry.isNull() && isDigits(key.substr(0, 1)))
    return fmt::format("'{}' is not a key: {}", key, kCommaAdvice);
  if (entry.isNull() && key.find_first_of(":=") != std::string::npos) {
    return fmt::format("'{}' is not a key; put a colon and then a space before the value", key);
  }
  return fmt::format("unknown key '{}'; {}", key, didYouMean(plainKey(entry.key), known));
}

Reading readValue(const Parameter& row, const YamlNode& node) {
  Reading reading;
  Value& value = reading.value;
  if (!row.unsetWord.empty() && node.isScalar() && plainKey(node.text) == row.unsetWord) {
    value.unset = true;
    return reading;
  }
  const auto isFormula = [&](size_t part, const YamlNode& item) {
    reading.formulas[part] = readFormula(item);
    return reading.formulas[part] != nullptr;
  };
  switch (row.type) {
    case Type::Complex:
      return readComplex(node);
    case Type::Vector:
      for (size_t i = 0; const YamlNode& item : listOf(node, 3, "three numbers, [x, y, z]")) {
        if (!isFormula(i, item)) value.numbers[i] = readInRange(row, item);
        ++i;
      }
      break;
    case Type::Zoom:
    case Type::Radius:
      if (!isFormula(0, node)) value.radius = readRadius(row, node);
      break;
    case Type::Color:
      value.numbers = readColor(row, node);
      break;
    case Type::Choice:
      value.numbers[0] = static_cast<double>(readChoice(row, node));
      break;
    case Type::Flag: {
      const std::optional<bool> flag = readFlag(node.text);
      if (!flag) refuse(node, "true or false");
      value.numbers[0] = *flag ? 1 : 0;
      break;
    }
    default:
      if (!row.isKeyable() || !isFormula(0, node)) value.numbers[0] = readInRange(row, node);
  }
  return reading;
}

Value readConstant(const Parameter& row, const YamlNode& node) {
  Reading reading = readValue(row, node);
  if (reading.formulas != decltype(reading.formulas){})
    throw Fault(node.place, "expected a number, not a formula");
  return std::move(reading.value);
}

Value readBounds(const YamlNode& node, double aspect) {
  std::vector<Decimal> edges;
  for (const YamlNode& item : listOf(node, 4, "four numbers, [xmin, xmax, ymin, ymax]")) {
    edges.push_back(readCoordinate(item, "a number"));
  }
  const Wide width = (edges[1] - edges[0]).toWide(), height = (edges[3] - edges[2]).toWide();
  if (width <= Wide() || height <= Wide()) {
    throw Fault(node.place, "the order is [xmin, xmax, ymin, ymax], with each maximum above its minimum");
  }
  Value view;
  view.point = DecimalComplex{edges[0] + edges[1], edges[2] + edges[3]} * Decimal::fromDouble(0.5);
  view.radius = std::max(height, width / aspect) * 0.5;
  if (!isWithinZoomLimits(view.radius)) {
    throw Fault(node.place, fmt::format("this needs a zoom outside 1e-9 to 1e{}", limits::kZoomExponent));
  }
  return view;
}

std::string readText(const YamlNode& node) {
  if (node.isNull()) return {};
  if (scalarText(node, "text, in quotes if it has brackets or colons").size() > limits::kTextBytes) {
    throw Fault(node.place, fmt::format("the text is too long; the limit is {} bytes", limits::kTextBytes));
  }
  if (node.text.find('\0') != std::string::npos) throw Fault(node.place, "the text holds a zero byte");
  return node.text;
}

std::filesystem::path readPath(const YamlNode& node, const std::filesystem::path& folder) {
  if (!node.isScalar() || trim(node.text).empty()) refuse(node, "the name of a file");
  return folder / trim(readText(node));
}

YamlNode fallbackOf(const Parameter& row) {
  if (row.fallback.empty()) return {};
  if (row.fallback.find_first_of("[{\"") == std::string::npos)
    return YamlNode::scalar(std::string(row.fallback));
  Faults unused({""}, row.fallback);
  YamlNode node = parseYaml(row.fallback, 0, unused);
  node.place = {};
  return node;
}

Record::Record(const YamlNode& map, std::span<const Parameter> rows) : map_(map), rows_(rows) {
  std::vector<std::string> known;
  for (const Parameter& row : rows) known.emplace_back(row.name);
  if (!map.isMap()) refuse(map, "a map of " + joined(known));
  for (const YamlNode& entry : map.children) {
    if (std::ranges::find(known, plainKey(entry.key)) != known.end()) continue;
    throw Fault(entry.keyPlace, unknownKeyMessage(entry, known));
  }
}

const YamlNode& Record::node(std::string_view name) const {
  const YamlNode* found = map_.find(name);
  if (found == nullptr) throw Fault(map_.place, fmt::format("'{}' is missing", name));
  return *found;
}

Value Record::value(std::string_view name) const {
  const Parameter& row = *std::ranges::find(rows_, name, &Parameter::name);
  const YamlNode* given = map_.find(name);
  if (given == nullptr && row.fallback.empty()) return {{}, {}, {}, true};
  try {
    return readConstant(row, given != nullptr ? *given : fallbackOf(row));
  } catch (const Fault& fault) {
    throw Fault(fault.place, fmt::format("{}: {}", name, fault.what()));
  }
}

}  // namespace mandelreel
