// The light above a threshold, in its own hue.

fn pass_shade(position: vec2f) -> vec4f {
  let light: vec4f = pass_load_first(position);
  let brightest: f32 = pass_brightest(light);
  return light * (max(brightest - pass_given(0).x, 0.0) / max(brightest, 0.000001));
}
