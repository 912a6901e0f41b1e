# Binary decomposition: a chequer that splits in two at every step.
color:
  palette: ["#e03828", "#f0a820", "#189888", "#2050b0"]
  layers:
    base: {source: count, curve: auto}
    halves: {source: angle, shape: square, palette: ["#24242c", "#b8b4a8"], blend: hard_light, soften: 2}
    light:
      source: slope
      shape: clamp
      palette: ["#303030", "#c0c0c0"]
      blend: overlay
      opacity: 0.7
      soften: 0.15
