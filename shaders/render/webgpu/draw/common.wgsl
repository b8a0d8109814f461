// For every shader that goes through sprites.

// Each 32 threads share `32 * steps` positions, and take every 32nd, so that neighbours read neighbouring records.
fn first_position(thread: u32, steps: u32) -> u32 { return (thread & ~31u) * steps + (thread & 31u); }

// record-layout.ts says how records lie, and declares `x_of` and the like.
fn record_at(slot: u32) -> u32 { return (slot >> 5u) * (BLOCK * WIDTH) + (slot & 31u); }
fn colour_of(slot: u32) -> u32 { return records[record_at(slot) + COLOUR_AT]; }

// z as a word that rises with it. Both zeros are one.
fn depth_of(z: f32) -> u32 {
  let bits = select(bitcast<u32>(z), 0u, z == 0.0);
  return bits ^ select(0x80000000u, 0xffffffffu, bits >= 0x80000000u);
}

// The cosine and sine of an angle in degrees.
fn direction_of(rot: f32) -> vec2f {
  if (!has_rot) { return vec2f(1.0, 0.0); }
  let turns = rot / 360.0;
  let radians = (turns - floor(turns + 0.5)) * 6.283185307179586;
  // The error that sin and cos are allowed would tilt the far end of a long upright sprite, so right angles are exact.
  let rough = vec2f(cos(radians), sin(radians));
  return select(rough, floor(rough + 0.5), rot == 90.0 * floor(4.0 * turns + 0.5));
}
