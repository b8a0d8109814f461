// One pass of a stable radix sort of the visible list, by the lowest four bits of the keys. Keys are turned by those
// four as they move, so every pass is the same. A thread takes SHARE neighbours, and needs no word with any other.

// The cull's one run, which ends at the number of sprites.
@group(0) @binding(0) var<storage, read> culled: array<u32, 7>;
@group(0) @binding(1) var<storage, read> keys: array<u32>;
@group(0) @binding(2) var<storage, read> slots: array<u32>;
@group(0) @binding(3) var<storage, read_write> sorted_keys: array<u32>;
@group(0) @binding(4) var<storage, read_write> sorted_slots: array<u32>;

// The summands go by digit, then by thread.
fn thread_count() -> u32 { return sums.counts.x >> 4u; }

@compute @workgroup_size(WORKGROUP)
fn count(@builtin(global_invocation_id) id: vec3u) {
  let threads = thread_count();
  if (id.x >= threads) { return; }
  // A byte for each digit.
  var tally = vec4u(0u);
  let end = min(SHARE * id.x + SHARE, culled[6]);
  for (var at = SHARE * id.x; at < end; at++) {
    let key = keys[at];
    tally += select(vec4u(0u), vec4u(1u << ((key & 12u) << 1u)), vec4u(key & 3u) == vec4u(0u, 1u, 2u, 3u));
  }
  for (var digit = 0u; digit < 16u; digit += 4u) {
    for (var part = 0u; part < 4u; part++) { set_summand((digit + part) * threads + id.x, tally[part] & 255u); }
    tally >>= vec4u(8u);
  }
}

@compute @workgroup_size(WORKGROUP)
fn scatter(@builtin(global_invocation_id) id: vec3u) {
  let end = min(SHARE * id.x + SHARE, culled[6]);
  if (SHARE * id.x >= end) { return; }
  let threads = thread_count();
  var places: array<u32, 16>;
  for (var digit = 0u; digit < 16u; digit++) { places[digit] = sum_before(digit * threads + id.x); }
  for (var at = SHARE * id.x; at < end; at++) {
    let key = keys[at];
    let place = places[key & 15u];
    places[key & 15u] = place + 1u;
    sorted_keys[place] = (key >> 4u) | (key << 28u);
    sorted_slots[place] = slots[at];
  }
}
