// Sorts each TILE of the visible list where it lies, in workgroup memory. That is the whole sort for a short list.

const OWN = TILE / WORKGROUP;

// The cull's one run, which ends at the number of sprites.
@group(0) @binding(0) var<storage, read> culled: array<u32, 7>;
@group(0) @binding(1) var<storage, read_write> keys: array<u32>;
@group(0) @binding(2) var<storage, read_write> slots: array<u32>;

// Keys with their slots, in two halves: a step reads the one at `source`, and writes the other.
var<workgroup> entries: array<vec2u, 2u * TILE>;
var<private> source: u32;

fn key_at(at: u32) -> u32 { return entries[source + at].x; }
fn move_entry(key: u32, old: u32, at: u32) { entries[TILE - source + at] = vec2u(key, entries[source + old].y); }

@compute @workgroup_size(WORKGROUP)
fn sort(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let start = TILE * group.x;
  let length = min(TILE, max(culled[6], start) - start);
  let first = OWN * lane;
  // An insertion sort of the lane's own entries.
  for (var at = first; at < min(first + OWN, length); at++) {
    let entry = vec2u(keys[start + at], slots[start + at]);
    var place = at;
    for (; place > first && entries[place - 1u].x > entry.x; place--) { entries[place] = entries[place - 1u]; }
    entries[place] = entry;
  }
  for (var width = OWN; width < TILE; width += width) {
    workgroupBarrier();
    if (first < length) { merge(first, OWN, width, length); }
    source = TILE - source;
  }
  workgroupBarrier();
  for (var at = lane; at < length; at += WORKGROUP) {
    keys[start + at] = entries[source + at].x;
    slots[start + at] = entries[source + at].y;
  }
}
