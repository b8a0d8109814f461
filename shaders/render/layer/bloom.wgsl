// Adds a picture's blurred light to it. Given: the strength, and how much smaller the blurred picture is.

fn pass_shade(position: vec2f) -> vec4f {
  let glow: vec4f = pass_given(0).x * pass_sample_second(position * pass_given(0).y);
  // The least alpha that can carry the glow, so that it darkens as little as it can of what lies beneath.
  return pass_load_first(position) + vec4f(glow.rgb, pass_brightest(glow));
}
