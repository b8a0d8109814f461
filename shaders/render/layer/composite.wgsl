// A layer's finished picture, on its way to the target. Given: its background; then its alpha, the most light that the
// target holds, the step to dither by, and whether the target takes linear light.

fn linear_of(straight: f32) -> f32 {
  return select(pow((straight + 0.055) / 1.055, 2.4), straight / 12.92, straight <= 0.04045);
}

fn pass_shade(position: vec2f) -> vec4f {
  let given: vec4f = pass_given(1);
  var colour: vec4f = pass_given(0);
  if (pass_size().x > 0.0) {
    let light: vec4f = clamp(pass_load_first(position), vec4f(0.0), vec4f(given.yyy, 1.0));
    colour = min(light + colour * (1.0 - light.a), vec4f(given.yyy, 1.0));
  }
  colour *= given.x;
  if (given.w > 0.0) {
    let straight: vec3f = min(colour.rgb / max(colour.a, 0.000001), vec3f(1.0));
    colour = vec4f(vec3f(linear_of(straight.r), linear_of(straight.g), linear_of(straight.b)) * colour.a, colour.a);
  }
  // Noise of less than half a step hides the bands of a faint halo, and leaves a colour that a byte can hold as it is.
  return colour + given.z * (fract(dot(position, vec2f(0.7548777, 0.5698403))) - 0.5);
}
