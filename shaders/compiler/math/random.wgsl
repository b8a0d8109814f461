// Per-sprite random numbers. Twin of src/compiler/math/random.ts.

fn scramble(bits: u32) -> u32 {
  var h = (bits ^ (bits >> 16u)) * 0x85ebca6bu;
  h = (h ^ (h >> 13u)) * 0xc2b2ae35u;
  return h ^ (h >> 16u);
}

// Once for each sprite, however many randoms it has.
fn random_key(key: f32) -> u32 { return scramble(u32(i32(key))); }

fn op_random(key: u32, seed: f32, first: f32, count: f32, spacing: f32) -> f32 {
  var h = (key ^ bitcast<u32>(seed)) * 0x85ebca6bu;
  h = (h ^ (h >> 16u)) * 0xc2b2ae35u;
  let coarse = f32(bitcast<i32>(h & 0xfff00000u)) * 0x1p-32f + 0.5;
  let fine = f32(bitcast<i32>(h & 0xfff00u)) * 0x1p-32f;
  let points = halves(count);
  return (first + floor(coarse * points.x) + floor(coarse * points.y) + floor(fine * points.x)) * spacing;
}
