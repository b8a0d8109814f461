// The brighter of a picture and the trail so far. Given: the factor for each, and a loss that takes the faintest light to 0.

fn pass_shade(position: vec2f) -> vec4f {
  let given: vec4f = pass_given(0);
  let earlier: vec4f = pass_load_second(position * (pass_numbers[0].zw / pass_size()));
  let light: vec4f = pass_load_first(position);
  return max(given.x * vec4f(light.rgb, min(light.a, 1.0)), given.y * earlier - given.z);
}
