// Prefix sums in up to four levels. Each level is scanned in blocks of 64, whose totals make up the next.
// WebGPU promises no progress between workgroups, so each level is a dispatch of its own.

// A level that is not needed starts at a word that stays 0.
struct Sums { starts: vec4u, counts: vec4u, values: array<u32> }

@group(0) @binding(8) var<storage, read_write> sums: Sums;

fn set_summand(at: u32, value: u32) { sums.values[at + 1u] = value; }

// After the scan: the sum of all the summands before this one.
fn sum_before(at: u32) -> u32 {
  let places = sums.starts + (vec4u(at) >> vec4u(0u, 6u, 12u, 18u));
  return sums.values[places.x] + sums.values[places.y] + sums.values[places.z] + sums.values[places.w];
}
