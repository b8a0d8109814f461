// Per-sprite random numbers. Twin of src/math/random.ts.

fn scramble(bits: u32) -> u32 {
  var h = (bits ^ (bits >> 16u)) * 0x85ebca6bu;
  h = (h ^ (h >> 13u)) * 0xc2b2ae35u;
  return h ^ (h >> 16u);
}

fn op_random(key: f32, seed: f32, first: f32, count: f32, spacing: f32) -> f32 {
  let bits = scramble(scramble(u32(i32(key))) + u32(i32(seed)) * 0x9e3779b9u) & 0xffffff00u;
  return (first + f32(i32(product(bits, u32(i32(count))).x))) * spacing;
}
