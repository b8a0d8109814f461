// Where a sprite lies on the canvas. Culling, drawing and picking all start from here.
// The structs Record, Material, Frame and View are generated from their layouts in TypeScript.

const HIDDEN = 0.0;

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var<storage, read> records: array<Record>;
@group(0) @binding(2) var<storage, read> materials: array<Material>;
@group(0) @binding(3) var<storage, read> frames: array<Frame>;

// In CSS pixels: a sprite's anchor, and one unit along each of its own axes.
struct Placement { centre: vec2f, axes: mat2x2f }

fn view_matrix() -> mat2x2f { return mat2x2f(view.matrix.xy, view.matrix.zw); }

fn placement_of(slot: u32) -> Placement {
  let turns = records[slot].rot / 360.0;
  let radians = (turns - floor(turns + 0.5)) * 6.283185307179586;
  // The error that sin and cos are allowed would tilt the far end of a long upright sprite, so right angles are exact.
  let rough = vec2f(cos(radians), sin(radians));
  let along = select(rough, floor(rough + 0.5), records[slot].rot == 90.0 * floor(4.0 * turns + 0.5));
  let scale = vec2f(records[slot].scaleX, records[slot].scaleY) * view.facing;
  let centre = view_matrix() * (vec2f(records[slot].x, records[slot].y) - view.eye) + view.pivot;
  return Placement(centre, view_matrix() * mat2x2f(along * scale.x, vec2f(-along.y, along.x) * scale.y));
}

fn material_of(slot: u32) -> u32 { return u32(i32(records[slot].material)); }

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
