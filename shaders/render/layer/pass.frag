// Twin of pass.wgsl. WebGL's rows run upwards, so each function here turns them over.

uniform vec4 pass_numbers[PASS_VECTORS];
uniform sampler2D pass_first;
uniform sampler2D pass_second;
out vec4 pass_colour;

vec4 pass_load_first(vec2 position) {
  return texelFetch(pass_first, ivec2(position.x, pass_numbers[0].y - 1.0 - floor(position.y)), 0) * pass_numbers[1].x;
}

vec4 pass_load_second(vec2 position) {
  return texelFetch(pass_second, ivec2(position.x, pass_numbers[0].w - 1.0 - floor(position.y)), 0) * pass_numbers[1].y;
}

vec4 pass_sample_first(vec2 position) {
  return textureLod(pass_first, vec2(0.0, 1.0) + vec2(1.0, -1.0) * position / pass_numbers[0].xy, 0.0) * pass_numbers[1].x;
}

vec4 pass_sample_second(vec2 position) {
  return textureLod(pass_second, vec2(0.0, 1.0) + vec2(1.0, -1.0) * position / pass_numbers[0].zw, 0.0) * pass_numbers[1].y;
}

vec4 pass_shade(vec2 position);
vec4 pass_finish(vec4 light, vec2 position);

void main() {
  vec2 own = vec2(1.0, -1.0) * (gl_FragCoord.xy - pass_numbers[2].xy);
  pass_colour = pass_finish(pass_shade(own), own);
}
