color: {relief: 0.8}
keyframes:
  - {time: 6, center: [-0.7436438870371587, 0.1318259042053119], zoom: 400, rotation: 70}
