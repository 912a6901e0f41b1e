# Four waves at once, of hue, warmth, shadow and sheen, whose mix never quite repeats.
color:
  palette: ["#3868f0", "#10d0c8", "#fcd838", "#fc5838", "#d030b0"]
  layers:
    slow: {source: count, curve: auto, period: 1.3}
    middle: {source: count, curve: auto, period: 0.47, palette: ["#f04070", "#f0c040", "#40b0f0"], blend: overlay}
    quick: {source: count, curve: auto, period: 0.17, shape: tube, palette: ["#281c50", white], blend: multiply}
    sheen: {source: count, curve: auto, period: 0.29, shape: sine, palette: [black, black, "#706858"], blend: screen}
    light: {source: slope, shape: clamp, palette: ["#404050", "#b0b0a8"], blend: overlay, soften: 0.25}
