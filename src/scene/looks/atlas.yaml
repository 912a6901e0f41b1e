# A relief map, from the sea to the snow, with contour lines.
color:
  palette: [[0, "#143c78"], [0.2, "#2c88c4"], [0.37, "#a0e0e8"], [0.38, "#f4e8b0"], [0.43, "#58a850"],
            [0.6, "#c8d070"], [0.78, "#d89048"], [0.93, "#985038"], [1, white]]
  inside: "#f4f4f8"
  layers:
    height: {source: count, curve: equalized, shape: clamp}
    hills: {source: slope, shape: clamp, palette: ["#202038", "#d0c8b8"], blend: overlay, soften: 0.15}
    contours:
      source: count
      curve: equalized
      period: 0.0625
      shape: triangle
      palette: [[0, white], [0.82, white], [1, "#605058"]]
      blend: multiply
      opacity: 0.7
