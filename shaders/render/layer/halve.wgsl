// Halves a picture with the weights 1, 3, 3, 1, which spread a dot alike wherever it lies among the pixels.

fn pass_shade(position: vec2f) -> vec4f {
  let centre: vec2f = 2.0 * position;
  let upper: vec4f = pass_sample_first(centre + vec2f(-0.75, -0.75)) + pass_sample_first(centre + vec2f(0.75, -0.75));
  return 0.25 * (upper + pass_sample_first(centre + vec2f(-0.75, 0.75)) + pass_sample_first(centre + vec2f(0.75, 0.75)));
}
