// Where a sprite lies on the canvas. Culling, drawing and picking all start from here.
// The structs Record, Material, Frame and View are generated from their layouts in TypeScript.

const HIDDEN = 0.0;

// How a material is sampled.
const LINEAR = 2;
const NEAREST = 4;
const MARK = 512;

// Some sprite may be a line, or be placed, sized or smoothed in pixels.
override uses_pixels = false;

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var<storage, read> records: array<Record>;
@group(0) @binding(2) var<storage, read> materials: array<Material>;
@group(0) @binding(3) var<storage, read> frames: array<Frame>;

// In CSS pixels: a sprite's anchor, and one unit along each of its own axes.
struct Placement { centre: vec2f, axes: mat2x2f }

fn view_matrix() -> mat2x2f { return mat2x2f(view.matrix.xy, view.matrix.zw); }

// A child of the screen has a negative material.
fn is_on_screen(slot: u32) -> bool { return uses_pixels && records[slot].material < 0.0; }

fn has_flag(material: u32, flag: i32) -> bool { return (i32(materials[material].flags) & flag) != 0; }

fn is_sized_in_pixels(slot: u32) -> bool { return uses_pixels && has_flag(material_of(slot), IN_PIXELS); }

fn is_line(slot: u32) -> bool { return uses_pixels && has_flag(material_of(slot), LINE); }
fn is_mark(material: u32) -> bool { return uses_pixels && i32(materials[material].sampling) == MARK; }

// The camera's turn and mirroring, without its zoom or its projection's units.
fn view_turn() -> mat2x2f {
  let lengths = max(vec2f(length(view.matrix.xz), length(view.matrix.yw)), vec2f(1e-30));
  return mat2x2f(view.matrix.xy / lengths, view.matrix.zw / lengths);
}

fn placement_of(slot: u32) -> Placement {
  let along = direction_of(records[slot].rot);
  let axes = mat2x2f(along * records[slot].scaleX, vec2f(-along.y, along.x) * records[slot].scaleY);
  let position = vec2f(records[slot].x, records[slot].y);
  if (is_on_screen(slot)) { return Placement(position, axes); }
  var camera = view_matrix();
  let centre = camera * (position - view.eye) + view.pivot;
  if (is_line(slot)) {
    // Its far end goes where any point would. A width in pixels lies square to it on the canvas.
    let shown = camera * along;
    let square = vec2f(-shown.y, shown.x) * (records[slot].scaleY / max(length(shown), 1e-30));
    let beside = select(camera * axes[1] * (view.facing.x * view.facing.y), square, is_sized_in_pixels(slot));
    return Placement(centre, mat2x2f(shown * records[slot].scaleX, beside));
  }
  if (is_sized_in_pixels(slot)) { camera = view_turn(); }
  return Placement(centre, camera * mat2x2f(axes[0] * view.facing.x, axes[1] * view.facing.y));
}

fn material_of(slot: u32) -> u32 { return u32(i32(abs(records[slot].material))); }

fn frame_of(slot: u32, material: u32) -> u32 {
  let first = materials[material].first_frame;
  return u32(i32(clamp(first + floor(records[slot].frame), first, materials[material].last_frame)));
}

// The untrimmed box about the anchor, in the sprite's own units: left, top, width, height.
fn box_of(material: u32, frame: u32) -> vec4f {
  let size = select(frames[frame].size, materials[material].size, has_flag(material, SIZED));
  let anchor = select(frames[frame].pivot, materials[material].anchor, has_flag(material, ANCHORED));
  return vec4f(-anchor * size, size);
}
