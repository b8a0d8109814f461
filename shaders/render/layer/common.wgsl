// The numbers of a pass: the sizes of its two pictures; their gains and that of its output; its corner; and two vectors for
// composite.wgsl. Its own follow. It ends in store.wgsl if it draws on a picture, and in composite.wgsl if on the target.

fn pass_given(at: i32) -> vec4f { return pass_numbers[5 + at]; }
fn pass_size() -> vec2f { return pass_numbers[0].xy; }
fn pass_brightest(light: vec4f) -> f32 { return max(light.r, max(light.g, light.b)); }

// For a first picture that is `scale` times the size. A filter would leak a little into empty neighbours, even at a scale of 1.
fn pass_enlarge_first(position: vec2f, scale: f32) -> vec4f {
  if (scale == 1.0) { return pass_load_first(position); }
  return pass_sample_first(position * scale);
}
