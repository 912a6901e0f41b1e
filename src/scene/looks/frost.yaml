# Feathers of ice on a window at night.
color:
  palette: ["#2060a8", "#60b8d8", "#4058a8", "#081038"]
  inside: "#030814"
  layers:
    base: {source: count, curve: auto}
    rime:
      source: distance
      curve: equalized
      shape: clamp
      palette: [[0, white], [0.06, "#b8c0c0"], [0.2, "#848888"], [0.6, "#585c60"], [1, "#181c28"]]
      blend: hard_light
    feathers:
      source: stripes
      shape: clamp
      palette: ["#202020", "#686868", white]
      blend: overlay
      soften: 0.8
    facets: {source: slope, shape: clamp, palette: ["#606070", "#989898"], blend: hard_light, soften: 0.15}
