# Sheets of coloured card, cut and stacked, each with its shadow.
color:
  palette: [[0, "#58b0a8"], [0.166, "#58b0a8"], [0.167, "#fcf0d0"], [0.333, "#fcf0d0"],
            [0.334, "#fcb860"], [0.5, "#fcb860"], [0.501, "#f06c50"], [0.666, "#f06c50"],
            [0.667, "#b03868"], [0.833, "#b03868"], [0.834, "#503880"], [1, "#503880"]]
  inside: "#fcf0d0"
  layers:
    sheets: {source: count, curve: equalized, shape: clamp}
    shadows:
      source: count
      curve: equalized
      period: 0.166667
      palette: [[0, "#787088"], [0.02, "#585070"], [0.3, "#e4e0e8"], [0.7, white], [0.98, white]]
      blend: multiply
    light:
      source: slope
      shape: clamp
      palette: ["#585860", "#a0a098"]
      blend: overlay
      opacity: 0.6
      soften: 0.15
    lace:
      source: count
      curve: equalized
      shape: clamp
      palette: [[0, black], [0.93, black], [0.955, "#fcf0d0"], [1, "#fcf0d0"]]
      blend: screen
