// Finds the last sprite in a page's draw order whose quad covers a point.

// `position` is one more than the sprite's, so that 0 is none.
struct Pick { point: vec2f, position: atomic<u32>, slot: u32, segment: u32 }

@group(0) @binding(6) var<storage, read_write> pick: Pick;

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
  if (id.x >= order.positions) { return; }
  let segment = order.segments[segment_at(id.x)];
  let slot = slot_at(id.x, segment);
  if (slot != NO_SLOT && segment.pickable != 0u && covers(slot)) { atomicMax(&pick.position, id.x + 1u); }
}

@compute @workgroup_size(1)
fn resolve() {
  let position = max(atomicLoad(&pick.position), 1u) - 1u;
  pick.segment = segment_at(position);
  pick.slot = slot_at(position, order.segments[pick.segment]);
}
