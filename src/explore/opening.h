#pragma once

#include "explore/revision.h"

// Taking in what other programs wrote. No original is ever written to.
namespace mandelreel::explore {

/// By its name: another program's location, or a movie that carries its scene.
bool holdsForeignScene(const std::filesystem::path& path);
/// `warnings` gets what could not be carried over. Throws InputError.
std::string foreignSceneText(const std::filesystem::path& path, Words& warnings);

struct Opened {
  Revision scene;
  bool isAnother = false;  ///< a whole scene, which owes nothing to the one before
  Values view = {};        ///< somewhere to go, which is not in the scene yet
  Words notes = {};
};

/// A dropped file, by its name's extension. A sound, a palette, a look or a shader is copied beside the
/// scene. Throws InputError.
Opened openFile(const Revision& scene, const std::string& name, const std::string& bytes, double time);
/// Pasted text: a view as Copy gives it, a scene, a location, or colours. Throws InputError.
Opened openText(const Revision& scene, const std::string& text, double time);

/// The other scene, with the picture size, the frame rate and the sound that `scene` names.
Revision withVideoOf(const Revision& scene, const std::string& otherText);

}  // namespace mandelreel::explore
