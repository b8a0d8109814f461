// Finds the topmost sprite of a page whose quad covers a point, or else the nearest within a radius.
// Each thread reports its best, and the CPU compares those.

// `position` is one more than the sprite's, so that 0 is none.
struct Candidate { distance: f32, depth: u32, position: u32, slot: u32 }
struct Pick { point: vec2f, radius: f32, least_alpha: f32, candidates: array<Candidate> }

// A slot counts if an odd number of these rising bounds are at or below it.
struct Among { count: u32, bounds: array<u32> }

const FAR = 3.4e38;

@group(0) @binding(7) var<storage, read_write> pick: Pick;

@group(0) @binding(8) var<storage, read> among: Among;

fn counts(slot: u32) -> bool {
  var low = 0u;
  var high = among.count;
  while (low < high) {
    let middle = (low + high) >> 1u;
    if (among.bounds[middle] <= slot) { low = middle + 1u; } else { high = middle; }
  }
  return (low & 1u) == 1u;
}

fn from_edge(offset: vec2f, edge: vec2f) -> f32 {
  return length(offset - edge * saturate(dot(offset, edge) / max(dot(edge, edge), 1e-30)));
}

// -1 where the quad covers the point.
fn distance_to(slot: u32) -> f32 {
  if (material_of(slot) == HIDDEN || f32(colour_of(slot) >> 24u) < pick.least_alpha) { return FAR; }
  let material = material_index(slot);
  let box = box_of(material, frame_index(slot, material));
  let placement = snapped(placement_of(slot), box.xy);
  let across = placement.axes[0];
  let down = placement.axes[1];
  let offset = pick.point - placement.centre;
  // Cramer's rule, with both sides times the area so that nothing is divided.
  let area = across.x * down.y - across.y * down.x;
  let local = vec2f(offset.x * down.y - offset.y * down.x, across.x * offset.y - across.y * offset.x) * sign(area);
  if (all(local >= box.xy * abs(area)) && all(local < (box.xy + box.zw) * abs(area))) { return -1.0; }
  if (pick.radius == 0.0 || area * box.z * box.w == 0.0) { return FAR; }
  let corner = offset - placement.axes * box.xy;
  let top = across * box.z;
  let side = down * box.w;
  return min(min(from_edge(corner, top), from_edge(corner - side, top)), min(from_edge(corner, side), from_edge(corner - top, side)));
}

@compute @workgroup_size(WORKGROUP)
fn search(@builtin(global_invocation_id) id: vec3u) {
  var position = first_position(id.x, PICKS_A_THREAD);
  let end = min(position + 32u * PICKS_A_THREAD, order.positions);
  var best = Candidate(pick.radius, 0u, 0u, 0u);
  while (position < end) {
    let at = segment_at(position);
    let segment = order.segments[at];
    for (let stop = min(end, order.segments[at + 1u].position); position < stop; position += 32u) {
      let slot = slot_at(position, segment) - first_slot;
      if (slot >= PAGE_SLOTS || segment.pickable == 0u) { continue; }
      let gap = distance_to(slot);
      let depth = select(0u, depth_of(z_of(slot)), order.sorted != 0u);
      if ((gap < best.distance || (gap == best.distance && depth >= best.depth)) && counts(first_slot + slot)) { best = Candidate(gap, depth, position + 1u, first_slot + slot); }
    }
  }
  pick.candidates[id.x] = best;
}
