// Where a sprite lies on the canvas. Culling, drawing and picking all start from here.
// The structs Material, Frame and View are generated from their layouts in TypeScript.

const HIDDEN = 0.0;

// How a material is sampled.
const LINEAR = 2;
const NEAREST = 4;
const MARK = 512;

// What some sprite of the scene may be: 1 for a line, or placed or sized in pixels, and 2 for a mark. 4 is a camera that snaps.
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
fn is_mark(material: u32) -> bool { return (uses & 2u) != 0u && i32(materials[material].sampling) == MARK; }

// The camera's turn and mirroring, without its zoom or its projection's units.
fn view_turn() -> mat2x2f {
  let lengths = max(vec2f(length(view.matrix.xz), length(view.matrix.yw)), vec2f(1e-30));
  return mat2x2f(view.matrix.xy / lengths, view.matrix.zw / lengths);
}

fn placement_of(slot: u32) -> Placement {
  let along = direction_of(rot_of(slot));
  let axes = mat2x2f(along * scaleX_of(slot), vec2f(-along.y, along.x) * scaleY_of(slot));
  let position = vec2f(x_of(slot), y_of(slot));
  if (is_on_screen(slot)) { return Placement(position + view.screen, axes); }
  var camera = view_matrix();
  let centre = camera * (position - view.eye) + view.pivot;
  if (is_line(slot)) {
    // Its far end goes where any point would. A width in pixels lies square to it on the canvas.
    let shown = camera * along;
    let square = vec2f(-shown.y, shown.x) * (scaleY_of(slot) / max(length(shown), 1e-30));
    let beside = select(camera * axes[1] * (view.facing.x * view.facing.y), square, is_sized_in_pixels(slot));
    return Placement(centre, mat2x2f(shown * scaleX_of(slot), beside));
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
