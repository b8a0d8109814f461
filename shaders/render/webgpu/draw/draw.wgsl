// Draws a run of visible sprites, QUADS to an instance, each vertex pulling its sprite from the records.
// `marked` needs no sheet, `whole` shows all of one, `clamped` a frame of one,
// and `full` adds soft trimmed edges, scrolling, mipmaps and flashes.

override framed = true;
// The run is long enough that the cull may have it drawn as specks.
override specks = true;

@group(0) @binding(4) var<storage, read> visible: array<u32>;
@group(0) @binding(5) var<uniform> run: u32;

struct Input {
  @builtin(vertex_index) index: u32,
  @builtin(instance_index) instance: u32,
}

// The last instance may have quads to spare.
struct Vertex { index: u32, slot: u32, spare: bool }

// Each run's stretch of `visible` is listed at that buffer's end.
fn vertex_of(in: Input) -> Vertex {
  let entry = arrayLength(&visible) - 2u * run;
  let place = visible[entry - 2u] + in.instance * QUADS + ((in.index >> 2u) & (QUADS - 1u));
  let end = visible[entry - 1u];
  return Vertex(in.index, visible[min(place, end - 1u)] & (PAGE_SLOTS - 1u), place >= end);
}

// A speck is one triangle, twice as long as the quad on both sides, which the fragment stage cuts back.
fn is_speck(vertex: Vertex) -> bool { return vertex.index >= 4u * QUADS; }

// From 0 to 1 across the quad. A spare one's corners all coincide.
fn corner_of(vertex: Vertex) -> vec2f {
  let length = select(select(1.0, 2.0, is_speck(vertex)), 0.0, vertex.spare);
  return select(vec2f(0.0), vec2f(length), (vec2u(vertex.index) & vec2u(1u, 2u)) != vec2u(0u));
}

// Reaches 1 at a speck's far edges. It is taken a hair right of and below each pixel's centre,
// which settles a centre that lies on an edge as the rasteriser would have.
fn cut_of(vertex: Vertex, placement: Placement, size: vec2f) -> vec2f {
  let across = placement.axes[0] * size.x;
  let down = placement.axes[1] * size.y;
  let area = across.x * down.y - across.y * down.x;
  let hair = vec2f(down.y - 0.5 * down.x, 0.5 * across.x - across.y) / (512.0 * select(area, 1.0, area == 0.0));
  return select(vec2f(0.0), corner_of(vertex) + hair, is_speck(vertex));
}

// The rest of a speck's triangle is drawn clear, which every blend mode ignores. A `discard` would slow all other draws.
fn is_cut(cut: vec2f) -> bool { return specks && any(cut >= vec2f(1.0)); }

fn to_clip(placement: Placement, local: vec2f) -> vec4f {
  return vec4f((placement.centre + placement.axes * local) / view.size * vec2f(2.0, -2.0) + vec2f(-1.0, 1.0), 0.0, 1.0);
}

// With one filter and no specks, a fragment needs no branch, and so may leave the level to the sampler, which is quicker.
fn is_even() -> bool { return !specks && sampling != 0; }

fn sample_evenly(uv: vec2f, layer: i32) -> vec4f {
  if (sampling == LINEAR) { return textureSample(sheet, linear_sampler, uv, layer); }
  return textureSample(sheet, nearest_sampler, uv, layer);
}

// A mark's box, with a corner of the quad round it that takes in every pixel that it touches.
struct MarkCorner { position: vec4f, centre: vec2f, axes: vec4f, mark: i32 }

fn mark_corner(vertex: Vertex, slot: u32, material: u32) -> MarkCorner {
  let box = mark_box(slot, material);
  let area = abs(box.across.x * box.down.y - box.across.y * box.down.x);
  let margin = 0.5625 * vec2f(abs(box.down.x) + abs(box.down.y), abs(box.across.x) + abs(box.across.y)) / max(area, 1e-20);
  let local = (corner_of(vertex) - 0.5) * select(1.0 + 2.0 * margin, vec2f(0.0), area == 0.0);
  return MarkCorner(pixel_to_clip(box.centre + box.across * local.x + box.down * local.y), box.centre + view.corner, vec4f(box.across, box.down), box.mark);
}

fn pixel_to_clip(pixel: vec2f) -> vec4f { return vec4f(pixel / view.pixels * vec2f(2.0, -2.0) + vec2f(-1.0, 1.0), 0.0, 1.0); }

fn shade_mark(position: vec4f, tint: vec4f, centre: vec2f, axes: vec4f, mark: i32) -> vec4f {
  return for_target(tint * saturate(mark_coverage(mark, centre - position.xy, mat2x2f(axes.xy, axes.zw))));
}

// A run of nothing but true circles. The vertex stage does their set-up, and their quads are upright and tight.
struct Dot {
  @builtin(position) position: vec4f,
  @location(0) @interpolate(flat, either) tint: vec4f,
  @location(1) @interpolate(flat, either) circle: vec3f,
  @location(2) @interpolate(flat, either) centre: vec2f,
}

@vertex
fn dot_vertex(in: Input) -> Dot {
  let vertex = vertex_of(in);
  let material = material_index(vertex.slot);
  let box = mark_box(vertex.slot, material);
  let circle = circle_of(dot(box.across, box.across));
  // A speck's triangle needs no cutting back, for nothing is covered outside the quad.
  let corner = box.centre + (2.0 * corner_of(vertex) - 1.0) * (reach_of(circle) + 0.03125);
  return Dot(pixel_to_clip(corner), tint_of(vertex.slot, material), circle, box.centre + view.corner);
}

@fragment
fn dot_fragment(in: Dot) -> @location(0) vec4f {
  return for_target(in.tint * circle_coverage(in.centre - in.position.xy, in.circle));
}

struct Marked {
  @builtin(position) position: vec4f,
  @location(0) @interpolate(flat, either) tint: vec4f,
  @location(1) @interpolate(flat, either) axes: vec4f,
  // With the mark, or -1 for a sprite that has no texture.
  @location(2) @interpolate(flat, either) centre: vec3f,
  @location(3) @interpolate(linear) cut: vec2f,
}

@vertex
fn marked_vertex(in: Input) -> Marked {
  let vertex = vertex_of(in);
  let slot = vertex.slot;
  let material = material_index(slot);
  if (sampling == MARK || is_mark(material)) {
    let box = mark_corner(vertex, slot, material);
    return Marked(box.position, tint_of(slot, material), box.axes, vec3f(box.centre, f32(box.mark)), vec2f(0.0));
  }
  let plain = whole(vertex);
  return Marked(plain.position, plain.tint, vec4f(0.0), vec3f(-1.0), plain.cut);
}

@fragment
fn marked_fragment(in: Marked) -> @location(0) vec4f {
  if (sampling == MARK || in.centre.z >= 0.0) { return shade_mark(in.position, in.tint, in.centre.xy, in.axes, i32(in.centre.z)); }
  return select(for_target(in.tint), vec4f(0.0), is_cut(in.cut));
}

struct Whole {
  @builtin(position) position: vec4f,
  @location(0) @interpolate(flat, either) tint: vec4f,
  @location(1) @interpolate(linear) uv: vec2f,
  @location(2) @interpolate(linear) cut: vec2f,
}

@vertex
fn whole_vertex(in: Input) -> Whole { return whole(vertex_of(in)); }

fn whole(vertex: Vertex) -> Whole {
  let slot = vertex.slot;
  let corner = corner_of(vertex);
  let material = material_index(slot);
  let box = materials[material].box;
  let placement = aligned_placement(slot, box, u32(i32(materials[material].first_frame)));
  return Whole(to_clip(placement, box.xy + box.zw * corner), tint_of(slot, material), corner, cut_of(vertex, placement, box.zw));
}

@fragment
fn plain_fragment(in: Whole) -> @location(0) vec4f {
  if (is_cut(in.cut)) { return vec4f(0.0); }
  return for_target(in.tint);
}

@fragment
fn whole_fragment(in: Whole) -> @location(0) vec4f {
  if (is_even()) { return for_target(sample_evenly(in.uv, 0) * in.tint); }
  if (is_cut(in.cut)) { return vec4f(0.0); }
  return for_target(sample(in.uv, 0, 0.0, 0) * in.tint);
}

struct Clamped {
  @builtin(position) position: vec4f,
  @location(0) @interpolate(flat, either) tint: vec4f,
  @location(1) @interpolate(linear) uv: vec2f,
  @location(2) @interpolate(linear) cut: vec2f,
  // The samples that take in nothing of the frame's neighbours.
  @location(3) @interpolate(flat, either) inner: vec4f,
  // The layer, and how the sprite is sampled.
  @location(4) @interpolate(flat, either) source: vec2i,
}

@vertex
fn clamped_vertex(in: Input) -> Clamped {
  let vertex = vertex_of(in);
  let slot = vertex.slot;
  let material = material_index(slot);
  if (marks && is_mark(material)) {
    let box = mark_corner(vertex, slot, material);
    return Clamped(box.position, tint_of(slot, material), box.centre, vec2f(0.0), box.axes, vec2i(box.mark, MARK));
  }
  let corner = corner_of(vertex);
  var at: u32;
  var box: vec4f;
  var rect: vec4f;
  var stored = corner;
  if (framed) {
    at = frame_index(slot, material);
    box = box_of(material, at);
    box = vec4f(box.xy + box.zw * frames[at].trim.xy, box.zw * frames[at].trim.zw);
    let turns = frames[at].turns;
    rect = frames[at].rect;
    rect = select(rect, rect.xywz, is_sideways(turns));
    stored = as_stored(corner, vec2f(1.0), turns);
  } else {
    at = u32(i32(materials[material].first_frame));
    box = materials[material].box;
    rect = frames[at].rect;
  }
  let placement = aligned_placement(slot, box, at);
  let size = vec2f(textureDimensions(sheet));
  return Clamped(
    to_clip(placement, box.xy + box.zw * corner),
    tint_of(slot, material),
    (rect.xy + rect.zw * stored) / size,
    cut_of(vertex, placement, box.zw),
    vec4f(rect.xy + 0.5, rect.xy + rect.zw - 0.5) / size.xyxy,
    vec2i(vec2f(frames[at].layer, materials[material].sampling)),
  );
}

@fragment
fn clamped_fragment(in: Clamped) -> @location(0) vec4f {
  // As `clamp`, without its care over NaN.
  let uv = select(select(in.uv, in.inner.xy, in.uv < in.inner.xy), in.inner.zw, in.uv > in.inner.zw);
  if (is_even()) { return for_target(sample_evenly(uv, in.source.x) * in.tint); }
  if (marks && in.source.y == MARK) { return shade_mark(in.position, in.tint, in.uv, in.inner, in.source.x); }
  if (is_cut(in.cut)) { return vec4f(0.0); }
  return for_target(sample(uv, in.source.x, 0.0, in.source.y) * in.tint);
}

// Lengths are in texels, along the axes of the image as it is stored.
// Some GPUs keep a whole pass's varyings in a fixed heap, so whatever a fragment can work out is left to it.
struct Full {
  @builtin(position) position: vec4f,
  // The texel, from the frame's corner, and then the cut.
  @location(0) @interpolate(linear) texel: vec4f,
  @location(1) @interpolate(flat, either) rect: vec4f,
  // The scroll, the layer, and the mipmap level.
  @location(2) @interpolate(flat, either) source: vec4f,
  // The tint as half floats. Then how the sprite is sampled, a bit for each side that was trimmed, and its flash as a half float.
  @location(3) @interpolate(flat, either) packed: vec3u,
}

fn pack_rest(tint: vec4f, own_sampling: u32, soft_sides: u32, white: f32) -> vec3u {
  let rest = own_sampling | ((soft_sides & 15u) << 12u) | pack2x16float(vec2f(0.0, white));
  return vec3u(pack2x16float(tint.rg), pack2x16float(tint.ba), rest);
}

@vertex
fn full_vertex(in: Input) -> Full {
  let vertex = vertex_of(in);
  let slot = vertex.slot;
  let material = material_index(slot);
  if (marks && is_mark(material)) {
    let box = mark_corner(vertex, slot, material);
    let source = vec4f(box.centre, f32(box.mark), 0.0);
    return Full(box.position, vec4f(0.0), box.axes, source, pack_rest(tint_of(slot, material), MARK, 0u, 0.0));
  }
  let sprite = textured_of(slot, material);
  let corner = corner_of(vertex);
  return Full(
    to_clip(sprite.placement, sprite.box.xy + sprite.box.zw * corner),
    vec4f(texel_at(sprite, corner), cut_of(vertex, sprite.placement, sprite.box.zw)),
    sprite.rect,
    sprite.source,
    pack_rest(tint_of(slot, material), u32(materials[material].sampling), sprite.soft_sides, white_of(slot, material)),
  );
}

@fragment
fn full_fragment(in: Full) -> @location(0) vec4f {
  let tint = vec4f(unpack2x16float(in.packed.x), unpack2x16float(in.packed.y));
  let own_sampling = i32(in.packed.z & 0xfffu);
  if (marks && own_sampling == MARK) { return shade_mark(in.position, tint, in.source.xy, in.rect, i32(in.source.z)); }
  if (is_cut(in.texel.zw)) { return vec4f(0.0); }
  let texel = sample_frame(in.texel.xy, in.rect, in.source, own_sampling, in.packed.z >> 12u);
  return for_target(tinted(texel, tint, unpack2x16float(in.packed.z).y));
}
