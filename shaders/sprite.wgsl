// Where a sprite lies on the canvas. Culling, drawing and picking all start from here.
// The structs Record, Material, Frame and View are generated from their layouts in TypeScript.

const HIDDEN = 0.0;

// Some sprite may be placed or sized in CSS pixels.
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

fn placement_of(slot: u32) -> Placement {
  let along = direction_of(records[slot].rot);
  let axes = mat2x2f(along * records[slot].scaleX, vec2f(-along.y, along.x) * records[slot].scaleY);
  let position = vec2f(records[slot].x, records[slot].y);
  if (is_on_screen(slot)) { return Placement(position, axes); }
  return Placement(view_matrix() * (position - view.eye) + view.pivot, view_matrix() * mat2x2f(axes[0] * view.facing.x, axes[1] * view.facing.y));
}

fn material_of(slot: u32) -> u32 { return u32(i32(abs(records[slot].material))); }

fn frame_of(slot: u32, material: u32) -> u32 {
  let first = materials[material].first_frame;
  return u32(i32(clamp(first + floor(records[slot].frame), first, materials[material].last_frame)));
}

// The untrimmed box about the anchor, in the sprite's own units: left, top, width, height.
fn box_of(material: u32, frame: u32) -> vec4f {
  let size = select(frames[frame].size, materials[material].size, materials[material].sized != 0.0);
  let anchor = select(frames[frame].pivot, materials[material].anchor, materials[material].anchored != 0.0);
  return vec4f(-anchor * size, size);
}
