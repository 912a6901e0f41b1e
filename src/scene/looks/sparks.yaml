# Fiery stalks on a dark ground, from an orbit trap.
color:
  palette: ["#ff5010", "#ff9028", "#ff6018", "#e01838", "#8018a0", "#e01838"]
  layers:
    base: {source: count, curve: auto}
    stalks:
      source: trap
      curve: equalized
      shape: clamp
      palette: [[0, "#040208"], [0.5, "#140c18"], [0.8, "#484040"], [0.94, "#908878"], [1, "#f8e8b8"]]
      blend: hard_light
      soften: 1
    smoke: {source: count, curve: equalized, shape: clamp, palette: ["#887088", white], blend: multiply}
    embers:
      source: count
      curve: equalized
      shape: clamp
      palette: [[0, black], [0.7, "#100204"], [0.9, "#a03008"], [0.97, "#f09030"], [1, "#fff0c0"]]
      blend: screen
