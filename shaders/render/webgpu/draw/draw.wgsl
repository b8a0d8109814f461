// Draws a run of visible sprites, QUADS to an instance, each vertex pulling its sprite from the records.
// `marked` needs no sheet, `whole` shows all of one, `clamped` a frame of one,
// and `full` adds soft trimmed edges, scrolling and mipmaps.

const ADD = 1.0;
const MULTIPLY = 2.0;
const SCREEN = 3.0;

// LINEAR or NEAREST if the whole run has it, or else 0: each sprite has its own, or no texture.
override sampling = 0;
override framed = true;
override marks = false;
// The run is long enough that the cull may have it drawn as specks.
override specks = true;
override mipmapped = false;
// Sprites that `add` are blended as `normal`, with no alpha.
override folds_add = false;
// 1, 2 or 3 if only red, green or blue is written. Any blend mode is then `normal` with another alpha.
override only_channel = 0;
override by_channel = false;
// The target encodes what it is given as sRGB, so it must be given linear light.
override srgb = false;

@group(0) @binding(4) var<storage, read> visible: array<u32>;
@group(0) @binding(5) var<uniform> run: u32;
@group(1) @binding(0) var sheet: texture_2d_array<f32>;
@group(1) @binding(1) var linear_sampler: sampler;
@group(1) @binding(2) var nearest_sampler: sampler;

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

fn tint_of(slot: u32, material: u32) -> vec4f {
  let colour = unpack4x8unorm(records[slot].colour);
  let blend = materials[material].blend;
  let tint = vec4f(colour.rgb * colour.a, select(colour.a, 0.0, folds_add && blend == ADD));
  // The signs tell `for_target` of the other two modes.
  return select(tint, -tint, vec4(vec3(by_channel && blend == MULTIPLY), by_channel && blend == SCREEN));
}

fn is_sideways(turns: f32) -> bool { return abs(turns - 2.0) == 1.0; }

// A point of a frame of this size, along the axes of the image as it is stored.
fn as_stored(point: vec2f, size: vec2f, turns: f32) -> vec2f {
  let halfway = select(point, size - point, turns >= 2.0);
  return select(halfway, vec2f(size.y - halfway.y, halfway.x), is_sideways(turns));
}

fn sample(uv: vec2f, layer: i32, level: f32, own: i32) -> vec4f {
  let chosen = select(sampling, own, sampling == 0);
  if (chosen == LINEAR) { return textureSampleLevel(sheet, linear_sampler, uv, layer, level); }
  if (chosen == NEAREST) { return textureSampleLevel(sheet, nearest_sampler, uv, layer, level); }
  return vec4f(1.0);
}

// With one filter and no specks, a fragment needs no branch, and so may leave the level to the sampler, which is quicker.
fn is_even() -> bool { return !specks && sampling != 0; }

fn sample_evenly(uv: vec2f, layer: i32) -> vec4f {
  if (sampling == LINEAR) { return textureSample(sheet, linear_sampler, uv, layer); }
  return textureSample(sheet, nearest_sampler, uv, layer);
}

fn for_target(colour: vec4f) -> vec4f {
  if (only_channel > 0) {
    let channel = select(select(colour.b, colour.g, only_channel == 2), colour.r, only_channel == 1);
    return vec4f(max(colour.rgb, vec3f(0.0)), select(colour.a + min(channel, 0.0), channel, colour.a < 0.0));
  }
  if (!srgb) { return colour; }
  let straight = saturate(colour.rgb / max(colour.a, 1e-6));
  let curved = exp2(2.4 * log2((straight + 0.055) / 1.055));
  return vec4f(select(curved, straight / 12.92, straight <= vec3f(0.04045)) * colour.a, colour.a);
}

// All of the target in white, for the blend state to work with.
@vertex
fn cover_vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return vec4f(f32(index & 1u) * 4.0 - 1.0, f32(index >> 1u) * 4.0 - 1.0, 0.0, 1.0);
}

@fragment
fn cover_fragment() -> @location(0) vec4f { return vec4f(1.0); }

// A mark's box in device pixels, and a corner of the quad round it that takes in every pixel that it touches.
struct MarkBox { position: vec4f, centre: vec2f, axes: vec4f, mark: i32 }

fn mark_box(vertex: Vertex, slot: u32, material: u32) -> MarkBox {
  let placement = placement_of(slot);
  let box = materials[material].box;
  let ratio = view.pixels / view.size;
  let across = placement.axes[0] * box.z * ratio;
  let down = placement.axes[1] * box.w * ratio;
  let centre = (placement.centre + placement.axes * (box.xy + 0.5 * box.zw)) * ratio;
  let area = abs(across.x * down.y - across.y * down.x);
  let margin = 0.5625 * vec2f(abs(down.x) + abs(down.y), abs(across.x) + abs(across.y)) / max(area, 1e-20);
  let local = (corner_of(vertex) - 0.5) * select(1.0 + 2.0 * margin, vec2f(0.0), area == 0.0);
  let clip = (centre + across * local.x + down * local.y) / view.pixels * vec2f(2.0, -2.0) + vec2f(-1.0, 1.0);
  return MarkBox(vec4f(clip, 0.0, 1.0), centre, vec4f(across, down), i32(frame_of(slot, material)) - i32(materials[material].first_frame));
}

fn shade_mark(position: vec4f, tint: vec4f, centre: vec2f, axes: vec4f, mark: i32) -> vec4f {
  return for_target(tint * saturate(mark_coverage(mark, centre - position.xy, mat2x2f(axes.xy, axes.zw))));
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
  let material = material_of(slot);
  if (sampling == MARK || is_mark(material)) {
    let box = mark_box(vertex, slot, material);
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
  let material = material_of(slot);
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
  let material = material_of(slot);
  if (marks && is_mark(material)) {
    let box = mark_box(vertex, slot, material);
    return Clamped(box.position, tint_of(slot, material), box.centre, vec2f(0.0), box.axes, vec2i(box.mark, MARK));
  }
  let corner = corner_of(vertex);
  var at: u32;
  var box: vec4f;
  var rect: vec4f;
  var stored = corner;
  if (framed) {
    at = frame_of(slot, material);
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
  // The tint as half floats, then how the sprite is sampled, and above that a bit for each side that was trimmed.
  @location(3) @interpolate(flat, either) packed: vec3u,
}

fn pack_rest(tint: vec4f, own_sampling: u32, soft_sides: u32) -> vec3u {
  return vec3u(pack2x16float(tint.rg), pack2x16float(tint.ba), own_sampling | (soft_sides << 16u));
}

fn sides_of(bits: u32) -> vec4<bool> { return ((vec4u(bits) >> vec4u(0u, 1u, 2u, 3u)) & vec4u(1u)) != vec4u(0u); }

// The centres of the first and last texels of this level that lie wholly in the frame. They cross if there are none.
fn inner_at(rect: vec4f, level: f32) -> vec4f {
  let size = f32(1 << u32(level));
  let shrink = bitcast<f32>((127u - u32(level)) << 23u);
  return vec4f(ceil(rect.xy * shrink) + 0.5, floor((rect.xy + rect.zw) * shrink) - 0.5) * size;
}

// The level that suits the sprite's size, or the highest at which the frame still has a texel to itself.
fn level_for(rect: vec4f, top_level: f32, pixels_per_texel: f32) -> f32 {
  var level = clamp(-log2(max(pixels_per_texel, 1e-6)), 0.0, top_level);
  while (level > 0.0) {
    let inner = inner_at(rect, ceil(level));
    if (all(inner.xy <= inner.zw)) { break; }
    level = ceil(level) - 1.0;
  }
  return level;
}

@vertex
fn full_vertex(in: Input) -> Full {
  let vertex = vertex_of(in);
  let slot = vertex.slot;
  let material = material_of(slot);
  if (marks && is_mark(material)) {
    let box = mark_box(vertex, slot, material);
    let source = vec4f(box.centre, f32(box.mark), 0.0);
    return Full(box.position, vec4f(0.0), box.axes, source, pack_rest(tint_of(slot, material), MARK, 0u));
  }
  let at = frame_of(slot, material);
  let frame = frames[at];
  let untrimmed = box_of(material, at);
  let box = vec4f(untrimmed.xy + untrimmed.zw * frame.trim.xy, untrimmed.zw * frame.trim.zw);
  let placement = aligned_placement(slot, box, at);

  let size = max(frame.rect.zw, vec2f(1.0));
  let soft = u32(frame.soft_sides);
  let margin = select(vec4f(0.0), vec4f(0.5), sides_of(soft));
  let texel = (size + margin.xy + margin.zw) * corner_of(vertex) - margin.xy;
  let texel_size = box.zw / size;
  let local = box.xy + texel * texel_size;

  let rect = vec4f(frame.rect.xy, select(size, size.yx, is_sideways(frame.turns)));
  let scroll = aligned_scroll(slot, box, at);
  var level = 0.0;
  if (mipmapped) {
    level = level_for(rect, materials[material].top_level, view.pixels.x / view.size.x * min(length(placement.axes[0]) * texel_size.x, length(placement.axes[1]) * texel_size.y));
  }
  let stored_scroll = as_stored(scroll, vec2f(0.0), frame.turns);
  // The sides turn with the frame.
  let stored_soft = (soft * 17u) >> (4u - u32(frame.turns));
  return Full(
    to_clip(placement, local),
    vec4f(as_stored(texel, size, frame.turns), cut_of(vertex, placement, (size + margin.xy + margin.zw) * texel_size)),
    rect,
    vec4f((stored_scroll - floor(stored_scroll)) * rect.zw, frame.layer, level),
    pack_rest(tint_of(slot, material), u32(materials[material].sampling), stored_soft),
  );
}

@fragment
fn full_fragment(in: Full) -> @location(0) vec4f {
  let tint = vec4f(unpack2x16float(in.packed.x), unpack2x16float(in.packed.y));
  let own_sampling = i32(in.packed.z & 0xffffu);
  if (marks && own_sampling == MARK) { return shade_mark(in.position, tint, in.source.xy, in.rect, i32(in.source.z)); }
  if (is_cut(in.texel.zw)) { return vec4f(0.0); }
  let moved = in.texel.xy + in.source.xy;
  let texel = in.rect.xy + select(moved, moved - in.rect.zw, (moved >= in.rect.zw) & (in.source.xy > vec2f(0.0)));
  let inner = inner_at(in.rect, ceil(in.source.w));
  let uv = clamp(texel, inner.xy, inner.zw) / vec2f(textureDimensions(sheet));
  // It goes from 1 to 0 across each edge where transparent texels were trimmed off.
  let fade = select(vec4f(1.0), saturate(vec4f(in.texel.xy, in.rect.zw - in.texel.xy) + 0.5), sides_of(in.packed.z >> 16u));
  return for_target(sample(uv, i32(in.source.z), in.source.w, own_sampling) * tint * (fade.x * fade.y * fade.z * fade.w));
}
