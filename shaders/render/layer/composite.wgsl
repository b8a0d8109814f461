// A layer's finished picture, on its way to the target. It has its background; then its alpha, the most light that the
// target holds, the step to dither by, and whether the target takes linear light.

fn pass_linear(straight: f32) -> f32 {
  return select(pow((straight + 0.055) / 1.055, 2.4), straight / 12.92, straight <= 0.04045);
}

fn pass_finish(light: vec4f, position: vec2f) -> vec4f {
  let given: vec4f = pass_numbers[4];
  let most: vec4f = vec4f(given.yyy, 1.0);
  var colour: vec4f = clamp(light, vec4f(0.0), most);
  colour = given.x * min(colour + pass_numbers[3] * (1.0 - colour.a), most);
  if (given.w > 0.0) {
    let straight: vec3f = min(colour.rgb / max(colour.a, 0.000001), vec3f(1.0));
    colour = vec4f(vec3f(pass_linear(straight.r), pass_linear(straight.g), pass_linear(straight.b)) * colour.a, colour.a);
  }
  // Noise of less than half a step hides the bands of a faint halo, and leaves a colour that a byte can hold as it is.
  return colour + given.z * (fract(dot(position, vec2f(0.7548777, 0.5698403))) - 0.5);
}
