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

const NO_PARENT = 0xffffffffu;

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

// The cosine and sine of an angle in degrees, by their series, about the nearest whole turn.
fn wide_direction(rot: Wide) -> array<Wide, 2> {
  let turns = wide_div(rot, wide_of(360.0));
  let angle = wide_mul(wide_sub(turns, wide_floor(wide_add(turns, wide_of(0.5)))), wide_unpack(vec2u(0x54442d18u, 0x401921fbu)));
  var sums = array(wide_of(0.0), wide_of(0.0));
  var term = wide_of(1.0);
  for (var power = 0; power < 30 && term.mantissa.x != 0u; power++) {
    sums[power & 1] = wide_add(sums[power & 1], wide_select(term, wide_neg(term), (power & 2) != 0));
    term = wide_div(wide_mul(term, angle), wide_of(f32(power + 1)));
  }
  return sums;
}

// Far from the origin: a parent's pose in 64 bits. A child that is 1.7e12 along an axis of times feels the last bit of its scale.
struct WidePose { x: Wide, y: Wide, rot: Wide, scale_x: Wide, scale_y: Wide, direction: array<Wide, 2> }

// A batch's sprite has no more than 32 bits of angle.
fn wide_pose(parent: u32, is_paired: bool) -> WidePose {
  let rot = wide_join(parent_rot(parent), parent_rotLow(parent));
  let along = direction_of(parent_rot(parent));
  var direction = array(wide_of(along.x), wide_of(along.y));
  if (has_rotLow && !is_paired && any(along != floor(along))) { direction = wide_direction(rot); }
  return WidePose(
    wide_join(parent_x(parent), parent_xLow(parent)),
    wide_join(parent_y(parent), parent_yLow(parent)),
    rot,
    wide_join(parent_scaleX(parent), parent_scaleXLow(parent)),
    wide_join(parent_scaleY(parent), parent_scaleYLow(parent)),
    direction,
  );
}

fn place_far(parent: WidePose, slot: u32, is_mirrored: bool) {
  let right = wide_mul(wide_join(x_of(slot), xLow_of(slot)), parent.scale_x);
  let below = wide_mul(wide_join(y_of(slot), yLow_of(slot)), parent.scale_y);
  let x = wide_split(wide_add(parent.x, wide_sub(wide_mul(parent.direction[0], right), wide_mul(parent.direction[1], below))));
  let y = wide_split(wide_add(parent.y, wide_add(wide_mul(parent.direction[1], right), wide_mul(parent.direction[0], below))));
  let turn = wide_join(rot_of(slot), rotLow_of(slot));
  let rot = wide_split(wide_add(parent.rot, wide_select(turn, wide_neg(turn), is_mirrored)));
  let wide = wide_split(wide_mul(wide_join(scaleX_of(slot), scaleXLow_of(slot)), parent.scale_x));
  let tall = wide_split(wide_mul(wide_join(scaleY_of(slot), scaleYLow_of(slot)), parent.scale_y));
  set_x(slot, x.x); set_xLow(slot, x.y);
  set_y(slot, y.x); set_yLow(slot, y.y);
  set_rot(slot, rot.x); set_rotLow(slot, rot.y);
  set_scaleX(slot, wide.x); set_scaleXLow(slot, wide.y);
  set_scaleY(slot, tall.x); set_scaleYLow(slot, tall.y);
}

fn place_near(parent: u32, slot: u32, scale: vec2f, is_mirrored: bool) {
  let along = direction_of(parent_rot(parent));
  let offset = vec2f(x_of(slot), y_of(slot)) * scale;
  set_x(slot, parent_x(parent) + along.x * offset.x - along.y * offset.y);
  set_y(slot, parent_y(parent) + along.y * offset.x + along.x * offset.y);
  set_rot(slot, parent_rot(parent) + select(rot_of(slot), -rot_of(slot), is_mirrored));
  set_scaleY(slot, scaleY_of(slot) * scale.y);
  set_scaleX(slot, scaleX_of(slot) * scale.x);
}

fn compose(parent: u32, pose: WidePose, slot: u32) {
  let scale = vec2f(parent_scaleX(parent), parent_scaleY(parent));
  if (has_scaleY && abs(scale.x) != abs(scale.y) && scale.x * scale.y != 0.0) { stretch_line(slot, abs(scale)); }
  let is_mirrored = (scale.x < 0.0) != (scale.y < 0.0);
  if (has_xLow) { place_far(pose, slot, is_mirrored); } else { place_near(parent, slot, scale, is_mirrored); }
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
    var pose: WidePose;
    var posed = NO_PARENT;
    for (var nth = id.x & (lanes - 1u); nth < link.count % PAIRED; nth += lanes) {
      let child = link.child + nth - first_slot;
      let parent = link.parent + select(0u, nth, link.count >= PAIRED) - first_parent;
      if (!is_in(child, arrayLength(&records)) || !is_in(parent, parent_words)) { continue; }
      save(child);
      if (has_xLow && parent != posed) {
        pose = wide_pose(parent, link.count >= PAIRED);
        posed = parent;
      }
      compose(parent, pose, child);
    }
  }
}
