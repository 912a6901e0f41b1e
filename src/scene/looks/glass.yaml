# Stained glass: rounded panes in dark lead.
color:
  palette: ["#2858e8", "#10b8d8", "#40d070", "#ffd030", "#ff6018", "#e82868", "#9038e0"]
  layers:
    base: {source: count, curve: auto, period: 0.5}
    tint: {source: angle, shape: square, palette: ["#6078b8", "#c0a868"], blend: overlay, soften: 2}
    light:
      source: slope
      shape: clamp
      palette: [[0, "#585868"], [0.8, "#909090"], [1, "#b0b0a8"]]
      blend: hard_light
      soften: 0.15
    rows:
      source: fraction
      shape: tube
      palette: [[0, black], [0.36, "#101010"], [0.42, "#b0b0b0"], [1, white]]
      blend: multiply
      soften: 4
    panes:
      source: angle
      period: 0.5
      shape: tube
      palette: [[0, black], [0.36, "#101010"], [0.42, "#b0b0b0"], [1, white]]
      blend: multiply
      soften: 6
