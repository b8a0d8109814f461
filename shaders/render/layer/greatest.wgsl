// The greatest alpha in each square of 8 × 8 pixels. Given: the size in pixels, and the picture's scale.

fn pass_shade(position: vec2f) -> vec4f {
  let given: vec4f = pass_given(0);
  let corner: vec2f = 8.0 * floor(position) + 0.5;
  var greatest: f32 = 0.0;
  for (var y: f32 = corner.y; y < min(corner.y + 8.0, given.y); y += 1.0) {
    for (var x: f32 = corner.x; x < min(corner.x + 8.0, given.x); x += 1.0) {
      greatest = max(greatest, pass_enlarge_first(vec2f(x, y), given.z).a);
    }
  }
  return vec4f(greatest);
}
