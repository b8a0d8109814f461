// Colours the sums in the first picture. The second has their greatest. Given: the domain, whether it has none and whether
// it is logarithmic; then where a blur's skirt begins, the number of colours and the scale of the sums; then the colours.

fn share_of(sum: f32, low: f32, high: f32, logarithmic: bool) -> f32 {
  if (high == low) { return select(1.0, 0.0, sum < low); }
  if (!logarithmic) { return (sum - low) / (high - low); }
  // No logarithm reaches 0, so a domain that does is moved up by 1.
  let shift: f32 = select(1.0 - min(low, high), 0.0, min(low, high) > 0.0);
  return log((sum + shift) / (low + shift)) / log((high + shift) / (low + shift));
}

fn pass_shade(position: vec2f) -> vec4f {
  let domain: vec4f = pass_given(0);
  let given: vec4f = pass_given(1);
  let sum: vec4f = pass_enlarge_first(position, given.z);
  if (sum.a <= 0.0) { return vec4f(0.0); }
  let high: f32 = select(domain.y, pass_load_second(vec2f(0.5)).a, domain.z > 0.0);
  let share: f32 = clamp(share_of(sum.a, domain.x, high, domain.w > 0.0), 0.0, 1.0);
  if (given.y == 0.0) { return vec4f(sum.rgb / sum.a, 1.0) * share; }
  let place: f32 = share * (given.y - 1.0);
  let below: f32 = max(min(floor(place), given.y - 2.0), 0.0);
  let colour: vec4f = mix(pass_given(2 + i32(below)), pass_given(3 + i32(below)), place - below);
  // A blur ends in a square, so the faint skirt fades out before that.
  let skirt: f32 = min(given.x, 0.02 * max(high, domain.x));
  return colour * select(1.0, smoothstep(0.0, 1.0, sum.a / max(skirt, 0.000000000001)), skirt > 0.0);
}
