# Fiery stalks on a dark ground, from an orbit trap.
color:
  palette: ["#ff5010", "#ffd040", "#ff7818", "#c01030", "#400860", "#c01030"]
  layers:
    base: {source: count, curve: auto}
    stalks:
      source: trap
      curve: equalized
      shape: clamp
      palette: [[0, "#040208"], [0.5, "#140c18"], [0.8, "#484040"], [0.94, "#888870"], [1, "#f0f0c0"]]
      blend: hard_light
      soften: 2
    smoke: {source: count, curve: equalized, shape: clamp, palette: ["#504050", white], blend: multiply}
    embers:
      source: count
      curve: equalized
      shape: clamp
      palette: [[0, black], [0.7, "#100204"], [0.9, "#a03008"], [0.97, "#f09030"], [1, "#fff0c0"]]
      blend: screen
