// Turns children's records from their own values into the world's, a level at a time. Twin of src/compiler/math/transform.ts.

struct Link { child: u32, parent: u32, count: u32 }
struct Links { count: u32, lane_bits: u32, links: array<Link> }

@group(0) @binding(0) var<storage, read> group: Links;
@group(0) @binding(1) var<storage, read_write> records: array<Record>;
@group(0) @binding(2) var<uniform> first_slot: u32;
// The parents' page, where that is another.
@group(0) @binding(3) var<storage, read> other_records: array<Record>;
@group(0) @binding(4) var<uniform> first_parent: u32;

@group(0) @binding(5) var<storage, read> materials: array<Material>;

fn parent_at(slot: u32) -> Record {
  if (first_parent == first_slot) { return records[slot]; }
  return other_records[slot];
}

// A parent's unequal scales turn a line and change its length.
fn stretch_line(slot: u32, scale: vec2f) {
  if ((i32(materials[i32(abs(records[slot].material))].flags) & LINE) == 0) { return; }
  let along = direction_of(records[slot].rot) * scale;
  let stretch = length(along) / scale.x;
  if (all(along != vec2f(0.0))) { records[slot].rot = degrees(atan2(along.y, along.x)); }
  records[slot].scaleX *= stretch;
  records[slot].scaleY /= stretch;
}

fn compose(parent: Record, slot: u32) {
  let scale = abs(vec2f(parent.scaleX, parent.scaleY));
  if (scale.x != scale.y && scale.x * scale.y != 0.0) { stretch_line(slot, scale); }
  let along = direction_of(parent.rot);
  let offset = vec2f(records[slot].x * parent.scaleX, records[slot].y * parent.scaleY);
  records[slot].x = parent.x + along.x * offset.x - along.y * offset.y;
  records[slot].y = parent.y + along.y * offset.x + along.x * offset.y;
  records[slot].rot = parent.rot + select(records[slot].rot, -records[slot].rot, (parent.scaleX < 0.0) != (parent.scaleY < 0.0));
  records[slot].scaleX *= parent.scaleX;
  records[slot].scaleY *= parent.scaleY;
  records[slot].z += parent.z;
  // Hidden is 0, and the screen is negative.
  records[slot].material = abs(records[slot].material) * sign(parent.material);
  let colour = records[slot].colour;
  records[slot].colour = (colour & 0xffffffu) | ((((colour >> 24u) * (parent.colour >> 24u) + 127u) / 255u) << 24u);
}

@compute @workgroup_size(WORKGROUP)
fn resolve(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) size: vec3u) {
  let lanes = 1u << group.lane_bits;
  for (var at = id.x >> group.lane_bits; at < group.count; at += (size.x * WORKGROUP) >> group.lane_bits) {
    let link = group.links[at];
    for (var nth = id.x & (lanes - 1u); nth < link.count % PAIRED; nth += lanes) {
      let child = link.child + nth - first_slot;
      let parent = link.parent + select(0u, nth, link.count >= PAIRED) - first_parent;
      // When memory has run short, the last page stops before the scene does.
      if (child < min(PAGE_SLOTS, arrayLength(&records)) && parent < min(PAGE_SLOTS, arrayLength(&other_records))) { compose(parent_at(parent), child); }
    }
  }
}
