// Turns children's records, in place, from their own values into the world's, a level at a time. Twin of transform.ts.
// `resolve` first saves each child's own record, and `restore` puts those back before anything else is written.

struct Link { child: u32, parent: u32, count: u32 }
struct Links { count: u32, lane_bits: u32, links: array<Link> }
// Records in blocks like the page's, in no order, with one more column for the slot that each came from.
struct Saved { count: atomic<u32>, words: array<u32> }

@group(0) @binding(0) var<storage, read> group: Links;
@group(0) @binding(1) var<storage, read_write> records: array<u32>;
@group(0) @binding(2) var<uniform> first_slot: u32;
// The parents' page, where that is another.
@group(0) @binding(3) var<storage, read> other_records: array<u32>;
@group(0) @binding(4) var<uniform> first_parent: u32;
@group(0) @binding(5) var<storage, read> materials: array<Material>;
@group(0) @binding(6) var<storage, read_write> saved: Saved;

override across_pages = false;

fn parent_word(at: u32) -> u32 {
  if (across_pages) { return other_records[at]; }
  return records[at];
}

fn saved_at(entry: u32) -> u32 { return (entry >> 5u) * (BLOCK * (WIDTH + 1u)) + (entry & 31u); }

// When memory has run short, the last page stops before the scene does.
fn is_in(slot: u32, words: u32) -> bool { return slot < PAGE_SLOTS && (slot >> 5u) < words / (BLOCK * WIDTH); }

fn save(slot: u32) {
  let entry = saved_at(atomicAdd(&saved.count, 1u));
  for (var at = 0u; at < BLOCK * WIDTH; at += BLOCK) { saved.words[entry + at] = records[record_at(slot) + at]; }
  saved.words[entry + BLOCK * WIDTH] = slot;
}

@compute @workgroup_size(WORKGROUP)
fn restore(@builtin(global_invocation_id) id: vec3u) {
  let first = first_position(id.x, MARKS_A_THREAD);
  let end = min(first + 32u * MARKS_A_THREAD, atomicLoad(&saved.count));
  for (var nth = first; nth < end; nth += 32u) {
    let entry = saved_at(nth);
    let slot = saved.words[entry + BLOCK * WIDTH];
    if (!is_in(slot, arrayLength(&records))) { continue; }
    for (var at = 0u; at < BLOCK * WIDTH; at += BLOCK) { records[record_at(slot) + at] = saved.words[entry + at]; }
  }
}

// A parent's unequal scales turn a line and change its length.
fn stretch_line(slot: u32, scale: vec2f) {
  if ((i32(materials[i32(abs(material_of(slot)))].flags) & LINE) == 0) { return; }
  let along = direction_of(rot_of(slot)) * scale;
  let stretch = length(along) / scale.x;
  if (all(along != vec2f(0.0))) { set_rot(slot, degrees(atan2(along.y, along.x))); }
  set_scaleX(slot, scaleX_of(slot) * stretch);
  set_scaleY(slot, scaleY_of(slot) / stretch);
}

fn compose(parent: u32, slot: u32) {
  let scale = vec2f(parent_scaleX(parent), parent_scaleY(parent));
  if (has_scaleY && abs(scale.x) != abs(scale.y) && scale.x * scale.y != 0.0) { stretch_line(slot, abs(scale)); }
  let along = direction_of(parent_rot(parent));
  let offset = vec2f(x_of(slot), y_of(slot)) * scale;
  set_x(slot, parent_x(parent) + along.x * offset.x - along.y * offset.y);
  set_y(slot, parent_y(parent) + along.y * offset.x + along.x * offset.y);
  set_rot(slot, parent_rot(parent) + select(rot_of(slot), -rot_of(slot), (scale.x < 0.0) != (scale.y < 0.0)));
  set_scaleY(slot, scaleY_of(slot) * scale.y);
  set_scaleX(slot, scaleX_of(slot) * scale.x);
  set_z(slot, z_of(slot) + parent_z(parent));
  // Hidden is 0, and the screen is negative.
  set_material(slot, abs(material_of(slot)) * sign(parent_material(parent)));
  set_alpha(slot, saturate(alpha_of(slot)) * saturate(parent_alpha(parent)));
  let colour = colour_of(slot);
  let alpha = ((colour >> 24u) * (parent_word(record_at(parent) + COLOUR_AT) >> 24u) + 127u) / 255u;
  records[record_at(slot) + COLOUR_AT] = (colour & 0xffffffu) | (alpha << 24u);
}

@compute @workgroup_size(WORKGROUP)
fn resolve(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) size: vec3u) {
  let lanes = 1u << group.lane_bits;
  let parent_words = select(arrayLength(&records), arrayLength(&other_records), across_pages);
  for (var at = id.x >> group.lane_bits; at < group.count; at += (size.x * WORKGROUP) >> group.lane_bits) {
    let link = group.links[at];
    for (var nth = id.x & (lanes - 1u); nth < link.count % PAIRED; nth += lanes) {
      let child = link.child + nth - first_slot;
      let parent = link.parent + select(0u, nth, link.count >= PAIRED) - first_parent;
      if (!is_in(child, arrayLength(&records)) || !is_in(parent, parent_words)) { continue; }
      save(child);
      compose(parent, child);
    }
  }
}
