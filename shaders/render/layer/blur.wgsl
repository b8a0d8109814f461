// One axis of a Gaussian blur. Given: the axis, the number of taps on each side and the middle's weight; then each tap's
// distance and weight. A tap lies between two texels, and so reads both.

fn pass_shade(position: vec2f) -> vec4f {
  let given: vec4f = pass_given(0);
  var sum: vec4f = given.w * pass_sample_first(position);
  for (var nth: i32 = 1; nth <= i32(given.z); nth++) {
    let tap: vec4f = pass_given(nth);
    sum += tap.y * (pass_sample_first(position + tap.x * given.xy) + pass_sample_first(position - tap.x * given.xy));
  }
  return sum;
}
