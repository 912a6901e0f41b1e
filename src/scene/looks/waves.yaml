# Four waves at once, of hue, warmth, shadow and sheen, whose mix never quite repeats.
color:
  palette: ["#3060d8", "#18b8b8", "#f0cc48", "#e85c38", "#a83898"]
  layers:
    slow: {source: count, curve: auto, period: 1.3}
    middle: {source: count, curve: auto, period: 0.47, palette: ["#f04070", "#f0c040", "#40b0f0"], blend: overlay}
    quick: {source: count, curve: auto, period: 0.17, shape: tube, palette: ["#281c50", white], blend: multiply}
    sheen: {source: count, curve: auto, period: 0.29, shape: sine, palette: ["#686868", "#b8b0a0"], blend: overlay}
    light: {source: slope, shape: clamp, palette: ["#404050", "#a0a098"], blend: hard_light, soften: 0.15}
