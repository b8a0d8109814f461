// Enlarges a picture with a cubic B-spline, which has none of the creases of a linear filter. Given: one over the factor.

fn pass_shade(position: vec2f) -> vec4f {
  let place: vec2f = position * pass_given(0).x - 0.5;
  let past: vec2f = fract(place);
  let short: vec2f = 1.0 - past;
  // Of the spline's four weights on each axis, the first two make one tap and the last two another.
  let second: vec2f = 2.0 / 3.0 - past * past * (1.0 - 0.5 * past);
  let near: vec2f = short * short * short / 6.0 + second;
  let low: vec2f = floor(place) - 0.5 + second / near;
  let high: vec2f = floor(place) + 1.5 + past * past * past / (6.0 - 6.0 * near);
  let upper: vec4f = mix(pass_sample_first(vec2f(high.x, low.y)), pass_sample_first(low), near.x);
  return mix(mix(pass_sample_first(high), pass_sample_first(vec2f(low.x, high.y)), near.x), upper, near.y);
}
