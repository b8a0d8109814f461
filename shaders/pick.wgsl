// Finds the topmost sprite of a page whose quad covers a point. Each thread reports its best, and the CPU compares those.

// `position` is one more than the sprite's, so that 0 is none.
struct Candidate { depth: u32, position: u32, slot: u32 }
struct Pick { point: vec2f, candidates: array<Candidate> }

@group(0) @binding(7) var<storage, read_write> pick: Pick;

fn covers(slot: u32) -> bool {
  let material = material_of(slot);
  let placement = placement_of(slot);
  let box = box_of(material, frame_of(slot, material));
  let across = placement.axes[0];
  let down = placement.axes[1];
  let offset = pick.point - placement.centre;
  // Cramer's rule, with both sides times the area so that nothing is divided.
  let area = across.x * down.y - across.y * down.x;
  let local = vec2f(offset.x * down.y - offset.y * down.x, across.x * offset.y - across.y * offset.x) * sign(area);
  return records[slot].material != HIDDEN && all(local >= box.xy * abs(area)) && all(local < (box.xy + box.zw) * abs(area));
}

@compute @workgroup_size(WORKGROUP)
fn search(@builtin(global_invocation_id) id: vec3u) {
  var position = first_position(id.x, PICKS_A_THREAD);
  let end = min(position + 32u * PICKS_A_THREAD, order.positions);
  var best = Candidate();
  while (position < end) {
    let at = segment_at(position);
    let segment = order.segments[at];
    for (let stop = min(end, order.segments[at + 1u].position); position < stop; position += 32u) {
      let slot = slot_at(position, segment) - first_slot;
      if (slot >= PAGE_SLOTS || segment.pickable == 0u || !covers(slot)) { continue; }
      let depth = select(0u, depth_of(records[slot].z), order.sorted != 0u);
      if (depth >= best.depth) { best = Candidate(depth, position + 1u, first_slot + slot); }
    }
  }
  pick.candidates[id.x] = best;
}
