# Slow colour on a lit shell with growth lines. Shows shape at any depth.
color:
  palette: ["#16306e", "#1462a0", "#22a0b4", "#8cd8c4", "#f4e6bc", "#f8b83c", "#ea7424", "#c43440", "#862470", "#442a80"]
  layers:
    base: {source: count, curve: auto}
    light:
      source: slope
      shape: clamp
      palette: [[0, "#24202c"], [0.5, "#747478"], [0.9, "#a09c94"], [1, "#d0c8b8"]]
      blend: overlay
    shade:
      source: slope
      shape: clamp
      palette: [[0, "#8478a0"], [0.6, "#f8f4f8"], [1, white]]
      blend: multiply
    lines:
      source: fraction
      period: 0.5
      palette: [[0, "#808080"], [0.02, "#a4a098"], [0.2, "#848484"], [0.8, "#7c7c7c"], [0.97, "#545058"]]
      blend: hard_light
      opacity: 0.55
