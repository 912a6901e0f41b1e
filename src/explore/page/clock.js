// Times as people read and type them.

/**
 * @param {number} seconds
 * @param {number} [places]
 */
export function clock(seconds, places = 0) {
  const rounded = Number(seconds.toFixed(places));
  return `${Math.floor(rounded / 60)}:${(rounded % 60).toFixed(places).padStart(places > 0 ? places + 3 : 2, "0")}`;
}

/** @param {string} text seconds or m:ss */
export function secondsOf(text) {
  const parts = /^(?:(\d+):)?(\d+\.?\d*|\.\d+)\s*s?$/.exec(text.trim());
  if (!parts) throw new Error("Type a time in seconds, such as 12.5, or as 1:30.");
  return 60 * Number(parts[1] ?? 0) + Number(parts[2]);
}

/** @param {number} seconds of a guess */
export function roughly(seconds) {
  if (seconds < 90) return `${Math.max(Math.round(seconds), 1)} s`;
  if (seconds < 90 * 60) return `${Math.round(seconds / 60)} min`;
  return seconds < 48 * 3600 ? `${(seconds / 3600).toFixed(1)} h` : `${Math.round(seconds / 86400)} days`;
}
