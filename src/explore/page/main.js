import { stopAllWork } from "./api.js";
import { setUpControls } from "./controls.js";
import { setUpDiscover } from "./discover.js";
import { toast } from "./dom.js";
import { carried, setUpDrafts } from "./drafts.js";
import { setUpEditor } from "./editor.js";
import { setUpFile } from "./file.js";
import { setUpFormula } from "./formula.js";
import { setUpGallery } from "./gallery.js";
import { setUpJulia } from "./julia.js";
import { setUpKeyframes } from "./keyframes.js";
import { setUpLayers } from "./layers.js";
import { setUpMovie } from "./movie.js";
import { setUpNavigation } from "./navigation.js";
import { setUpOpening } from "./opening.js";
import { setUpPanels } from "./panels.js";
import { setUpPlaces } from "./places.js";
import { setUpProduction } from "./production.js";
import { setUpReadout } from "./readout.js";
import { setUpShortcuts } from "./shortcuts.js";
import { setUpStage } from "./stage.js";
import { start } from "./store.js";
import { setUpTimeline } from "./timeline.js";

/**
 * Handlers throw what they refuse, and all of it ends here.
 * @param {Event} event
 * @param {unknown} error
 */
function report(event, error) {
  if (!(error instanceof Error)) return;
  toast(error.message, "fault");
  // A fault of the page itself has a more exact type, and goes to the console as well.
  if (error.name === "Error") event.preventDefault();
}
window.addEventListener("error", (event) => report(event, event.error));
window.addEventListener("unhandledrejection", (event) => report(event, event.reason));

await start(carried?.work ?? null);
window.addEventListener("pagehide", stopAllWork);

setUpPanels();
setUpKeyframes();
setUpPlaces();
setUpStage();
setUpNavigation();
setUpReadout();
setUpFormula();
setUpJulia();
setUpTimeline();
setUpGallery();
setUpLayers();
setUpMovie();
setUpControls();
setUpDiscover();
setUpProduction();
setUpEditor();
setUpOpening();
setUpFile();
setUpShortcuts();
await setUpDrafts();
