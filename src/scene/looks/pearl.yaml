# Mother of pearl: pale colours that shift with the slope.
color:
  palette: ["#f0b8d0", "#f8e0b8", "#b8ecd8", "#a0c8f4", "#c8b0f0"]
  inside: "#1c1830"
  layers:
    sheen: {source: direction, period: 0.5, soften: 0.3}
    depth:
      source: count
      curve: auto
      palette: ["#4860a8", "#60b0b0", "#c0b090", "#b05880"]
      blend: hard_light
      opacity: 0.6
    light:
      source: slope
      shape: clamp
      palette: [[0, "#302c50"], [0.5, "#787480"], [0.9, "#909090"], [1, "#d8d8d8"]]
      blend: hard_light
      soften: 0.15
    ripples: {source: fraction, shape: sine, palette: ["#787480", "#84887c"], blend: hard_light, soften: 4}
