// For every shader that goes through sprites.

// Each 32 threads share `32 * steps` positions, and take every 32nd, so that neighbours read neighbouring records.
fn first_position(thread: u32, steps: u32) -> u32 { return (thread & ~31u) * steps + (thread & 31u); }

// z as a word that rises with it. Both zeros are one.
fn depth_of(z: f32) -> u32 {
  let bits = select(bitcast<u32>(z), 0u, z == 0.0);
  return bits ^ select(0x80000000u, 0xffffffffu, bits >= 0x80000000u);
}
