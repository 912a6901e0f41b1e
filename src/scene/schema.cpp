#include <nlohmann/json.hpp>

#include "core/text.h"
#include "scene/limits.h"
#include "scene/manual.h"
#include "scene/value_reader.h"

namespace mandelreel {
namespace {

using Json = nlohmann::ordered_json;
using Type = Parameter::Type;

Json ofType(const char* type) { return Json::object({{"type", type}}); }
Json matching(const char* pattern) { return Json::object({{"type", "string"}, {"pattern", pattern}}); }
Json reference(const std::string& name) { return Json::object({{"$ref", "#/definitions/" + name}}); }
Json anyOf(const std::vector<Json>& options) { return Json::object({{"anyOf", options}}); }
Json listOf(const Json& item) { return Json::object({{"type", "array"}, {"items", item}}); }

Json tupleOf(const Json& item, int count) {
  Json tuple = listOf(item);
  tuple["minItems"] = tuple["maxItems"] = count;
  return tuple;
}

Json mapOf(const Json& properties, const std::vector<std::string>& required = {}) {
  Json map = Json::object({{"type", "object"}, {"properties", properties}, {"additionalProperties", false}});
  if (!required.empty()) map["required"] = required;
  return map;
}

Json numberJson(double value) {
  return value == std::floor(value) && std::abs(value) < 1e16 ? Json(std::llround(value)) : Json(value);
}

Json inRange(const char* type, const Parameter::Range& range) {
  Json number = ofType(type);
  number[range.aboveLeast ? "exclusiveMinimum" : "minimum"] = numberJson(range.least);
  number["maximum"] = numberJson(range.most);
  return number;
}

/// A number, a string that spells one, or perhaps a formula.
Json numeric(const Json& number, bool formulas) {
  return formulas ? anyOf({number, reference("numberText"), reference("formula")})
                  : anyOf({number, reference("numberText")});
}

Json recordOf(std::span<const Parameter> rows, const std::string& required);

Json shapeOf(const Parameter& row, bool formulas) {
  switch (row.type) {
    case Type::Number:
      return numeric(inRange("number", row.range), formulas);
    case Type::Integer:
      return numeric(inRange("integer", row.range), formulas);
    case Type::Vector:
      return tupleOf(numeric(inRange("number", row.range), formulas), 3);
    case Type::Complex:
      return anyOf({tupleOf(numeric(ofType("number"), formulas), 2), ofType("number"), ofType("string")});
    case Type::Zoom:
    case Type::Radius:
      // An editor reads a radius of 1e-400 as 0.
      return numeric(
          Json::object({{"type", "number"}, {row.type == Type::Zoom ? "exclusiveMinimum" : "minimum", 0}}),
          formulas);
    case Type::Bounds:
      return tupleOf(numeric(ofType("number"), false), 4);
    case Type::Color:
      return reference("color");
    case Type::Palette:
      return reference("palette");
    case Type::Flag:
      return ofType("boolean");
    case Type::Choice: {
      Json choices = row.choiceList();
      if (row.choices.starts_with("off|")) choices.push_back(false);  // as YAML 1.1 reads it
      return Json::object({{"enum", choices}});
    }
    case Type::Time:
    case Type::FrameRate:
      return anyOf({inRange("number", row.range), matching("^-?[0-9.]")});
    case Type::Size:
      return anyOf({matching("^[0-9]"), tupleOf(inRange("integer", {1, limits::kPictureSide}), 2)});
    case Type::Options:
      return ofType("object");
    case Type::Audio:
      return anyOf({ofType("string"), recordOf(audioParameters(), "file")});
    case Type::Captions: {
      const Json caption = anyOf({ofType("string"), recordOf(captionParameters(), "text")});
      return anyOf({caption, listOf(caption)});
    }
    case Type::Layers:
      return Json::object({{"type", "object"}, {"additionalProperties", reference("layer")}});
    case Type::Uniforms: {
      const Json number = anyOf({numeric(ofType("number"), formulas), ofType("boolean")});
      return Json::object(
          {{"type", "object"},
           {"additionalProperties", anyOf({number, listOf(anyOf({number, listOf(number)}))})}});
    }
    case Type::Steps:
      return anyOf({ofType("string"), listOf(ofType("string"))});
    case Type::Look:
    case Type::Shader:
      return anyOf({ofType("string"), Json::object({{"const", false}})});
    case Type::Text:
    case Type::File:
      break;
  }
  return anyOf({ofType("string"), ofType("number")});
}

Json defaultOf(const YamlNode& node) {
  Json list = Json::array();
  for (const YamlNode& child : node.children) list.push_back(defaultOf(child));
  if (node.isList()) return list;
  if (node.text == "true" || node.text == "false") return node.text == "true";
  const std::optional<double> number = readNumber(node.text);
  return number ? numberJson(*number) : Json(node.text);
}

Json describe(const Parameter& row, bool formulas) {
  Json schema = shapeOf(row, formulas && row.isKeyable());
  if (!row.unsetWord.empty()) schema = anyOf({schema, Json::object({{"const", row.unsetWord}})});
  if (schema.contains("$ref")) schema = anyOf({schema});  // a reference hides what stands beside it
  schema["description"] = row.help;
  if (!row.fallback.empty()) schema["default"] = defaultOf(fallbackOf(row));
  return schema;
}

Json propertiesOf(std::span<const Parameter> rows) {
  Json properties = Json::object();
  for (const Parameter& row : rows) properties[std::string(row.name)] = describe(row, false);
  return properties;
}

Json recordOf(std::span<const Parameter> rows, const std::string& required) {
  return mapOf(propertiesOf(rows), {required});
}

/// Adds the parameters to `properties`, in their sections.
Json withParameters(Json properties, bool inKeyframe) {
  for (const Parameter* row : parameters()) {
    if (inKeyframe && !row->isKeyable()) continue;
    const std::vector<std::string_view> path = split(row->name, '.');
    Json* level = &properties;
    for (size_t i = 0; i + 1 < path.size(); ++i) {
      Json& section = (*level)[std::string(path[i])];
      if (section.is_null()) section = mapOf(Json::object());
      level = &section["properties"];
    }
    Json& entry = (*level)[std::string(path.back())];
    Json schema = describe(*row, !inKeyframe);
    if (!entry.is_null()) {
      const std::string description = entry["description"].get<std::string>() + " " + std::string(row->help);
      schema = anyOf({entry, schema});
      schema["description"] = description;
    }
    entry = schema;
  }
  for (const Parameter* row : parameters()) {
    if (!row->standsForSection) continue;
    Json& section = properties[std::string(split(row->name, '.')[0])];
    section = anyOf({section, describe(*row, !inKeyframe)});
  }
  const Json color = properties["color"], center = properties["center"];
  properties["colour"] = color;
  properties["centre"] = center;
  return properties;
}

Json definitions() {
  const Json number = ofType("number"), color = reference("color"),
             term = anyOf({number, tupleOf(number, 3)});
  const Json stop =
      mapOf(Json::object({{"position", inRange("number", {0, 1})}, {"color", color}}), {"position", "color"});
  const Json terms =
      mapOf(Json::object({{"a", term}, {"b", term}, {"c", term}, {"d", term}}), {"a", "b", "c", "d"});
  Json fields = Json::object();
  for (const Parameter& row : layerParameters()) fields[std::string(row.name)] = describe(row, true);
  return Json::object({
      {"layer", anyOf({mapOf(fields), Json::object({{"enum", Json::array({"off", false, nullptr})}})})},
      {"formula", matching("^=")},
      {"numberText", matching("^[-+]?[0-9.][0-9._ ]*([eE][-+]?[0-9]+)?$")},
      {"color", anyOf({matching("^(#?[0-9a-fA-F]{6}|#[0-9a-fA-F]{3}|[a-z]+)$"),
                       tupleOf(inRange("integer", {0, 255}), 3)})},
      {"palette", anyOf({ofType("string"), listOf(anyOf({color, stop, tupleOf(anyOf({number, color}), 2)})),
                         mapOf(Json::object({{"cosine", terms}}), {"cosine"}),
                         mapOf(Json::object({{"eased", listOf(color)}}), {"eased"})})},
  });
}

}  // namespace

std::string sceneSchema() {
  Json properties = withParameters(Json::object(), false);
  properties["keyframes"] = listOf(mapOf(withParameters(propertiesOf(keyframeParameters()), true), {"time"}));
  properties["keyframes"]["description"] = "Each is a time, and the values to reach by then.";
  Json schema =
      Json::object({{"$schema", "http://json-schema.org/draft-07/schema#"}, {"title", "Mandelreel scene"}});
  schema.update(mapOf(properties));
  schema["patternProperties"] = Json::object({{"^(x-|\\$schema$)", true}});
  schema["definitions"] = definitions();
  return schema.dump(2) + "\n";
}

}  // namespace mandelreel
