# Slow colour on a lit shell with growth lines. Shows shape at any depth.
color:
  palette: ["#2448a0", "#1870b4", "#22a4b8", "#8cd8c4", "#f8ecc4", "#fcbc3c", "#f07824", "#d43c48", "#a02c84", "#5c38a4"]
  layers:
    base: {source: count, curve: auto}
    light:
      source: slope
      shape: clamp
      palette: [[0, "#403c40"], [0.5, "#787878"], [0.9, "#989490"], [1, "#b8b0a4"]]
      blend: overlay
      soften: 0.3
    shade:
      source: slope
      shape: clamp
      palette: [[0, "#90849a"], [0.65, "#f4f0f4"], [1, white]]
      blend: multiply
    lines:
      source: fraction
      period: 0.5
      palette: [[0, "#808080"], [0.04, "#949088"], [0.25, "#828282"], [0.75, "#7e7e7e"], [0.95, "#68666c"]]
      blend: hard_light
      soften: 14
