// Where a sprite lies on the canvas. Culling, drawing and picking all start from here.
// The structs Material, Frame and View are generated from their layouts in TypeScript.

const HIDDEN = 0.0;

// How a material is sampled.
const LINEAR = 2;
const NEAREST = 4;
const MARK = 512;

// What some sprite of the scene may be: 1 for a line, pointing in the world, or placed or sized in pixels, and 2 for a mark.
// 4 is a camera that snaps, and 8 one with a matrix.
override uses = 0u;

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var<storage, read> records: array<u32>;
@group(0) @binding(2) var<storage, read> materials: array<Material>;
@group(0) @binding(3) var<storage, read> frames: array<Frame>;

// In CSS pixels: a sprite's anchor, and one unit along each of its own axes.
struct Placement { centre: vec2f, axes: mat2x2f }

fn view_matrix() -> mat2x2f { return mat2x2f(view.matrix.xy, view.matrix.zw); }

// A child of the screen has a negative material.
fn is_on_screen(slot: u32) -> bool { return (uses & 1u) != 0u && material_of(slot) < 0.0; }

fn has_flag(material: u32, flag: i32) -> bool { return (i32(materials[material].flags) & flag) != 0; }

fn is_sized_in_pixels(slot: u32) -> bool { return (uses & 1u) != 0u && has_flag(material_index(slot), IN_PIXELS); }

fn is_line(slot: u32) -> bool { return (uses & 1u) != 0u && has_flag(material_index(slot), LINE); }
fn points_in_world(slot: u32) -> bool { return (uses & 1u) != 0u && has_flag(material_index(slot), POINTS); }

fn has_perspective() -> bool { return (uses & 8u) != 0u; }

fn is_mark(material: u32) -> bool { return (uses & 2u) != 0u && i32(materials[material].sampling) == MARK; }

// The camera's turn and mirroring, without its zoom or its projection's units.
fn view_turn() -> mat2x2f {
  let lengths = max(vec2f(length(view.matrix.xz), length(view.matrix.yw)), vec2f(1e-30));
  return mat2x2f(view.matrix.xy / lengths, view.matrix.zw / lengths);
}

fn from_eye(slot: u32) -> vec2f {
  let rough = vec2f(x_of(slot), y_of(slot)) - view.eye;
  if (!has_xLow) { return rough; }
  // `max` keeps a compiler from adding the low parts to the high ones first.
  return max(rough, vec2f(-3e38)) + (vec2f(xLow_of(slot), yLow_of(slot)) - view.eye_low);
}

fn square_to(along: vec2f) -> vec2f { return vec2f(-along.y, along.x); }

fn unit_along(vector: vec2f) -> vec2f { return vector / max(length(vector), 1e-30); }

// It has no area, and so is not drawn, culled or picked.
fn nowhere() -> Placement { return Placement(vec2f(-1e6), mat2x2f()); }

// These two are twins of src/render/webgl/seen-records.ts. A line is cut to a frame round the canvas, which also cuts off
// what is behind the viewer. In the points that it is worked out on, z is the depth, which x and y have yet to be divided by.
fn line_in_perspective(slot: u32, along: vec2f) -> Placement {
  let box = materials[material_index(slot)].box;
  let start = from_eye(slot) + along * (scaleX_of(slot) * box.x);
  let span = along * (scaleX_of(slot) * box.z);
  let near = vec3f(view_matrix() * start, 1.0 + dot(view.tilt, start));
  let run = vec3f(view_matrix() * span, dot(view.tilt, span));
  let reach = 2.0 * (view.size.x + view.size.y) + length(view.pivot);
  let room = reach * near.z + vec4f(near.xy, -near.xy);
  let gain = reach * run.z + vec4f(run.xy, -run.xy);
  let crossings = -room / select(gain, vec4f(1e-20), abs(gain) < vec4f(1e-20));
  let entries = select(vec4f(0.0), crossings, gain > vec4f(-1e-20));
  let exits = select(crossings, vec4f(1.0), gain > vec4f(-1e-20));
  let first = max(max(max(entries.x, entries.y), max(entries.z, entries.w)), 0.0);
  let last = min(min(min(exits.x, exits.y), min(exits.z, exits.w)), 1.0);
  if (!(first < last) || box.z == 0.0) { return nowhere(); }
  let head = near + first * run;
  let tail = near + last * run;
  let shown = (tail.xy / tail.z - head.xy / head.z) / box.z;
  // Its width is that at its nearest to the eye.
  let depth = near.z + run.z * clamp(-dot(start, unit_along(span)) / max(length(span), 1e-30), first, last);
  let width = scaleY_of(slot) * select(view.zoom / depth, 1.0, is_sized_in_pixels(slot));
  return Placement(head.xy / head.z - shown * box.x + view.pivot, mat2x2f(shown, square_to(unit_along(shown)) * width));
}

fn facing_viewer(slot: u32, along: vec2f) -> Placement {
  let offset = from_eye(slot);
  let depth = 1.0 + dot(view.tilt, offset);
  if (depth < 1e-4) { return nowhere(); }
  let centre = view_matrix() * offset / depth;
  var turn = along;
  if (points_in_world(slot)) { turn = unit_along(view_matrix() * along - centre * dot(view.tilt, along)); }
  turn *= select(view.zoom / depth, 1.0, is_sized_in_pixels(slot));
  return Placement(centre + view.pivot, mat2x2f(turn * scaleX_of(slot), square_to(turn) * scaleY_of(slot)));
}

fn placement_of(slot: u32) -> Placement {
  let along = direction_of(rot_of(slot));
  let axes = mat2x2f(along * scaleX_of(slot), vec2f(-along.y, along.x) * scaleY_of(slot));
  let position = vec2f(x_of(slot), y_of(slot));
  if (is_on_screen(slot)) { return Placement(position + view.screen, axes); }
  if (has_perspective()) {
    if (is_line(slot)) { return line_in_perspective(slot, along); }
    return facing_viewer(slot, along);
  }
  var camera = view_matrix();
  let centre = camera * from_eye(slot) + view.pivot;
  if (is_line(slot)) {
    // Its far end goes where any point would. A width in pixels lies square to it on the canvas.
    let shown = camera * along;
    let square = vec2f(-shown.y, shown.x) * (scaleY_of(slot) / max(length(shown), 1e-30));
    let beside = select(camera * axes[1] * (view.facing.x * view.facing.y), square, is_sized_in_pixels(slot));
    return Placement(centre, mat2x2f(shown * scaleX_of(slot), beside));
  }
  if (points_in_world(slot)) {
    let turn = unit_along(camera * along);
    if (is_sized_in_pixels(slot)) { return Placement(centre, mat2x2f(turn * scaleX_of(slot), square_to(turn) * scaleY_of(slot))); }
    return Placement(centre, camera * mat2x2f(axes[0], axes[1] * (view.facing.x * view.facing.y)));
  }
  if (is_sized_in_pixels(slot)) { camera = view_turn(); }
  return Placement(centre, camera * mat2x2f(axes[0] * view.facing.x, axes[1] * view.facing.y));
}

fn snaps() -> bool { return (uses & 4u) != 0u; }

// Under a camera that snaps, this point of the sprite goes to a whole device pixel. A half goes up, however it was rounded.
fn snapped(placement: Placement, corner: vec2f) -> Placement {
  if (!snaps()) { return placement; }
  let ratio = view.pixels / view.size;
  let pixel = (placement.centre + placement.axes * corner) * ratio;
  return Placement(placement.centre + (floor(pixel + 0.501) - pixel) / ratio, placement.axes);
}

fn material_index(slot: u32) -> u32 { return u32(i32(abs(material_of(slot)))); }

fn frame_index(slot: u32, material: u32) -> u32 {
  let first = materials[material].first_frame;
  return u32(i32(clamp(first + floor(frame_of(slot)), first, materials[material].last_frame)));
}

// The untrimmed box about the anchor, in the sprite's own units: left, top, width, height.
fn box_of(material: u32, frame: u32) -> vec4f {
  let size = select(frames[frame].size, materials[material].size, has_flag(material, SIZED));
  let anchor = select(frames[frame].pivot, materials[material].anchor, has_flag(material, ANCHORED));
  return vec4f(-anchor * size, size);
}
