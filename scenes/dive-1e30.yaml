# Past three minibrots, each of which doubles the pattern around it.
# It ends on a minibrot of period 624, from `mandelreel find`.
title: Dive to 1e30
center: [-0.6, 0]
zoom: 1.2
color: {palette: dusk, relief: 0.35}
quality: {shutter: 0.5}
video: {size: 720p, fps: 60, duration: 77}
keyframes:
  - time: 75
    ease: in-out
    ease_time: 3
    zoom: 1.68683e32
    rotation: 153
    center:
      - 0.360240428242862786092977720051196213788028288003
      - -0.64131306208031890759984010858171492822649798162
