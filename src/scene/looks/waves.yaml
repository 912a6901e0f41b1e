# Three waves at once, of hue, warmth and shadow, whose mix never quite repeats.
color:
  palette: ["#2858e0", "#10c0c0", "#f8c830", "#f85030", "#c028a0"]
  layers:
    slow: {source: count, curve: auto, period: 1.7}
    middle:
      source: count
      curve: auto
      period: 0.61
      palette: ["#e04070", "#e0b040", "#40a0e0"]
      blend: soft_light
    quick: {source: count, curve: auto, period: 0.23, shape: sine, palette: ["#504878", white], blend: multiply}
    light:
      source: slope
      shape: clamp
      palette: [[0, "#383848"], [0.7, "#808080"], [1, "#b0b0a8"]]
      blend: hard_light
