import { stopAllWork } from "./api.js";
import { toast } from "./dom.js";
import { setUpFile } from "./file.js";
import { setUpJulia } from "./julia.js";
import { setUpKeyframes } from "./keyframes.js";
import { setUpLook } from "./look.js";
import { setUpNavigation } from "./navigation.js";
import { setUpPlaces } from "./places.js";
import { setUpReadout } from "./readout.js";
import { setUpShortcuts } from "./shortcuts.js";
import { setUpStage } from "./stage.js";
import { currentPlace, start } from "./store.js";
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

// The server keeps the scene through a reload, and the tab keeps the place.
await start(JSON.parse(sessionStorage.getItem(location.pathname) ?? "null"));
window.addEventListener("pagehide", () => {
  sessionStorage.setItem(location.pathname, JSON.stringify(currentPlace()));
  stopAllWork();
});

setUpPlaces();
setUpStage();
setUpNavigation();
setUpReadout();
setUpJulia();
setUpKeyframes();
setUpTimeline();
setUpFile();
setUpShortcuts();
await setUpLook();
