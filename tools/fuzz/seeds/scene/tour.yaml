title: "A tour"
x-view: &home {center: [-0.5, 0], zoom: 1}
iterations: auto
color: {palette: ["#001030", white], inside: palette, period: 40}
video: {size: 160x90, fps: 29.97, loop: true, duration: 0:20}
overlay:
  text: [{text: Hello, start: 1, end: 3s, fade: 0.5}]
keyframes:
  - {time: 4, center: -0.75+0.1i, zoom: 1e40, ease: in-out, ease_time: 1}
  - {time: 6, radius: 0.5, iterations: 1_000}
  - {time: 8, bounds: [-1, 1, 0, 0.5], color: {palette: fire, inside: [1, 2, 3]}}
  - {time: 12, center: [0.25, 1e-30], zoom: 1e400, path: fly}
  - time: 15
    <<: *home
    ease: hold
