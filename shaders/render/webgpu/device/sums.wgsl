// Prefix sums in up to three levels. Each level is scanned in blocks of 1,024, whose totals make up the next.
// WebGPU promises no progress between workgroups, so each level is a dispatch of its own.

// A level that is not needed starts at a word that stays 0.
struct Sums { starts: vec4u, counts: vec4u, values: array<u32> }

@group(0) @binding(8) var<storage, read_write> sums: Sums;

var<workgroup> lane_totals: array<u32, WORKGROUP>;

fn set_summand(at: u32, value: u32) { sums.values[at + 1u] = value; }

// A workgroup scans one block: each lane adds up 16 summands, and then starts from the totals of the lanes before it.
fn scan_block(level: u32, block: u32, lane: u32) {
  let start = sums.starts[level];
  let count = sums.counts[level];
  let first = start + 1024u * block + 16u * lane;
  let end = min(first + 16u, start + count);
  var total = 0u;
  for (var at = first; at < end; at++) { total += sums.values[at]; }
  lane_totals[lane] = total;
  workgroupBarrier();
  total = 0u;
  for (var other = 0u; other < lane; other++) { total += lane_totals[other]; }
  for (var at = first; at < end; at++) {
    let value = sums.values[at];
    sums.values[at] = total;
    total += value;
  }
  if (count > 1024u && lane == WORKGROUP - 1u) { sums.values[start + count + block] = total; }
}

// After the scan: the sum of all the summands before this one.
fn sum_before(at: u32) -> u32 {
  let places = sums.starts.xyz + (vec3u(at) >> vec3u(0u, 10u, 20u));
  return sums.values[places.x] + sums.values[places.y] + sums.values[places.z];
}
