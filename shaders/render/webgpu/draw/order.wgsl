// A scene's sprites in the order that the CPU has for them. A position counts sprites in that order.

const NO_SLOT = 0xffffffffu;

// From `position` on, sprites come from consecutive slots, or from consecutive entries of `list`, starting at `first`.
// `tag` goes above the slot in the list of visible sprites.
struct Segment { position: u32, first: u32, listed: u32, pickable: u32, run: u32, tag: u32, splatted: u32 }
// After the last segment comes one more, at the end of all positions.
struct Order { positions: u32, segment_count: u32, run_count: u32, sorted: u32, segments: array<Segment> }

@group(0) @binding(4) var<storage, read> order: Order;
@group(0) @binding(5) var<storage, read> list: array<u32>;
// Of the page whose records are bound.
@group(0) @binding(6) var<uniform> first_slot: u32;

fn segment_at(position: u32) -> u32 {
  var low = 0u;
  var high = order.segment_count - 1u;
  while (low < high) {
    let middle = (low + high + 1u) >> 1u;
    if (order.segments[middle].position <= position) { low = middle; } else { high = middle - 1u; }
  }
  return low;
}

// NO_SLOT where a sprite was removed.
fn slot_at(position: u32, segment: Segment) -> u32 {
  let at = segment.first + position - segment.position;
  if (segment.listed == 0u) { return at; }
  return list[at];
}

// A thread of the cull's `mark` has a bit for each of its steps in `found`. `bits` has them by position, 32 to a word.
struct Marks { found: array<u32, 4>, bits: u32 }
