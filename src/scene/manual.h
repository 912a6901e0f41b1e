#pragma once

#include <string>

// The scene format, described from the parameter table.
namespace mandelreel {

/// A JSON Schema (draft 7) for editors. It knows each key by its usual spelling, where the reader takes more.
std::string sceneSchema();

/// The Markdown of docs/reference.md.
std::string referencePage();

}  // namespace mandelreel
