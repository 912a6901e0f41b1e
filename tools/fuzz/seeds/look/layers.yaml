color:
  look: gold
  palette: {eased: [red, "#0040ff"]}
  layers:
    brushing: off
    base: {source: distance, curve: equalized, period: 2, offset: "=sin(t)"}
    grain.source: stripes
    grain.palette: [[0, black], [0.5, white]]
    top: {shape: tube, blend: soft_light, opacity: 0.5, soften: 2, gain: 1.5}
