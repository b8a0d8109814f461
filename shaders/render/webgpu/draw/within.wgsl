// Lists a target's sprites that are in a region. Twin of src/scene/query/region.ts, which has the region's layout.
// `mark` sets a bit for each, a scan ranks the words of bits, and `gather` uses the ranks.

// Index i is in the slot `first` + (i + `shift`) % `count` if that is among those `filled`, or else in `slots[i]`.
// The region counts from `origin`, whose last two numbers are what 32 bits lose of the first two.
struct Query { count: u32, first: u32, shift: u32, filled: u32, origin: vec4f, from_screen: mat3x3f, listed: u32, slots: array<u32> }
struct Hits { count: u32, indices: array<u32> }

@group(0) @binding(0) var<storage, read> query: Query;
@group(0) @binding(1) var<storage, read> region: array<f32>;
@group(0) @binding(2) var<storage, read> records: array<u32>;
@group(0) @binding(3) var<uniform> first_slot: u32;
@group(0) @binding(4) var<storage, read_write> bits: array<u32>;
@group(0) @binding(5) var<storage, read_write> hits: Hits;

fn pair_at(at: u32) -> vec2f { return vec2f(region[at], region[at + 1u]); }

fn contains(point: vec2f) -> bool {
  if (any(point < pair_at(0u)) || any(point > pair_at(2u))) { return false; }
  if (region[SHAPE] == RECT) { return true; }
  if (region[SHAPE] == CIRCLE) {
    let offset = point - pair_at(OWN);
    return dot(offset, offset) <= region[OWN + 2u] * region[OWN + 2u];
  }
  let band = STARTS + u32(min(region[OWN] - 1.0, (point.y - region[1]) * region[OWN + 1u]));
  var inside = false;
  for (var at = u32(region[band]); at < u32(region[band + 1u]); at += 4u) {
    let offset = point - pair_at(at);
    let edge = pair_at(at + 2u) - pair_at(at);
    inside = inside != (offset.y >= 0.0 && point.y < region[at + 3u] && offset.x * edge.y < offset.y * edge.x);
  }
  return inside;
}

fn is_hit(index: u32, from_screen: mat3x3f, origin: vec4f) -> bool {
  let shifted = index + query.shift;
  let offset = select(shifted, shifted - query.count, shifted >= query.count);
  var slot = query.first + offset - first_slot;
  if (query.listed != 0u) { slot = query.slots[index] - first_slot; }
  if (slot >= PAGE_SLOTS || offset >= query.filled) { return false; }
  let material = material_of(slot);
  let point = vec2f(x_of(slot), y_of(slot));
  let beneath = from_screen * vec3f(point, 1.0);
  let is_on_screen = material < 0.0;
  if ((material == 0.0) | (is_on_screen & (beneath.z <= 0.0))) { return false; }
  // `max` keeps a compiler from adding the low parts to the high ones first.
  let in_world = max(point - origin.xy, vec2f(-3.4e38)) + (vec2f(xLow_of(slot), yLow_of(slot)) - origin.zw);
  return contains(select(in_world, beneath.xy / select(1.0, beneath.z, is_on_screen), is_on_screen));
}

// Runs once for each page, with a thread for each word. There is a word past the last index, whose rank is the count.
@compute @workgroup_size(WORKGROUP)
fn mark(@builtin(global_invocation_id) id: vec3u) {
  if (id.x > (query.count + 31u) >> 5u) { return; }
  let from_screen = query.from_screen;
  let origin = query.origin;
  var found = bits[id.x];
  var bit = 1u;
  for (var index = 32u * id.x; index < min(32u * id.x + 32u, query.count); index++) {
    found |= select(0u, bit, is_hit(index, from_screen, origin));
    bit += bit;
  }
  bits[id.x] = found;
  set_summand(id.x, countOneBits(found));
}

@compute @workgroup_size(WORKGROUP)
fn gather(@builtin(global_invocation_id) id: vec3u) {
  let last = (query.count + 31u) >> 5u;
  if (id.x > last) { return; }
  var rank = sum_before(id.x);
  if (id.x == last) { hits.count = rank; }
  for (var left = bits[id.x]; left != 0u; left &= left - 1u) {
    hits.indices[rank] = 32u * id.x + firstTrailingBit(left);
    rank++;
  }
}
