color:
  uniforms: {gain: 2, tint: [1, 0.5, true], turn: [[1, 0], [0, 1]]}
  shader: |
    uniform float gain; /* a */ uniform vec3 tint; // b
    uniform mat2 turn;
    vec3 colour(void) { return gain * tint * (turn * getDE()).x; }
