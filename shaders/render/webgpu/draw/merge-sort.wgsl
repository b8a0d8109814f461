// A stable merge sort of a visible list of up to TILE entries, in the memory of one workgroup.

const OWN = TILE / WORKGROUP;

// The cull's one run, which ends at the number of sprites.
@group(0) @binding(0) var<storage, read> culled: array<u32, 7>;
@group(0) @binding(1) var<storage, read> keys: array<u32>;
@group(0) @binding(2) var<storage, read_write> slots: array<u32>;

// Keys with their slots, in two halves: a step reads the one at `source`, and writes the other.
var<workgroup> entries: array<vec2u, 2u * TILE>;
var<private> source: u32;

fn key_at(at: u32) -> u32 { return entries[source + at].x; }
fn move_entry(key: u32, old: u32, at: u32) { entries[TILE - source + at] = vec2u(key, entries[source + old].y); }

@compute @workgroup_size(WORKGROUP)
fn sort(@builtin(local_invocation_index) lane: u32) {
  let length = culled[6];
  let first = OWN * lane;
  // An insertion sort of the lane's own entries.
  for (var at = first; at < min(first + OWN, length); at++) {
    let entry = vec2u(keys[at], slots[at]);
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
  for (var at = lane; at < length; at += WORKGROUP) { slots[at] = entries[source + at].y; }
}

// The list is sorted in stretches of `width`. This merges two neighbours, but writes only `count` of the result, from `first` on.
// A binary search finds how many of the entries before that come from the left stretch, so threads need no word with each other.
fn merge(first: u32, count: u32, width: u32, length: u32) {
  let start = first & ~(2u * width - 1u);
  let middle = min(start + width, length);
  let end = min(middle + width, length);
  var left = max(first + middle, start + end) - end;
  var high = min(first, middle);
  while (left < high) {
    let probe = (left + high) >> 1u;
    if (key_at(probe) <= key_at(first + middle - 1u - probe)) { left = probe + 1u; } else { high = probe; }
  }
  var right = first + middle - left;
  var keys = vec2u(key_at(min(left, end - 1u)), key_at(min(right, end - 1u)));
  for (var at = first; at < min(first + count, end); at++) {
    let takes_left = left < middle && (right == end || keys.x <= keys.y);
    let taken = select(right, left, takes_left);
    move_entry(select(keys.y, keys.x, takes_left), taken, at);
    let next = key_at(min(taken + 1u, end - 1u));
    keys = select(vec2u(keys.x, next), vec2u(next, keys.y), takes_left);
    left += u32(takes_left);
    right += u32(!takes_left);
  }
}
