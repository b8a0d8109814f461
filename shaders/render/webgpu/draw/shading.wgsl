// A sprite's colour at a point. The draw's stages and the splatting kernel share all of this, and so make the same picture.

const ADD = 1.0;
const MULTIPLY = 2.0;
const SCREEN = 3.0;

// LINEAR or NEAREST if the whole run has it, or else 0: each sprite has its own, or no texture.
override sampling = 0;
override marks = false;
override mipmapped = false;
// Some sprite of the run may have a flash.
override flashes = false;
// Faint light is being summed, in a float target or by splatting, and so alpha keeps more than its byte.
override fine_alpha = false;
// These are the large sprites of a splatted run, on a target of bytes. Rounding each one's colour up or down by chance keeps
// their sum as bright as the splatted ones': one in four of those at 0.001 adds 1/255, where rounding to nearest would add none.
override dithers = false;
// Sprites that `add` are blended as `normal`, with no alpha.
override folds_add = false;
// 1, 2 or 3 if only red, green or blue is written. Any blend mode is then `normal` with another alpha.
override only_channel = 0;
override by_channel = false;
// The target encodes what it is given as sRGB, so it must be given linear light.
override srgb = false;

@group(1) @binding(0) var sheet: texture_2d_array<f32>;
@group(1) @binding(1) var linear_sampler: sampler;
@group(1) @binding(2) var nearest_sampler: sampler;

// Multiples of the golden ratio spread neighbouring slots evenly from 0 to 1.
fn chance_of(slot: u32) -> f32 { return (f32(i32((slot * 2654435769u) >> 24u)) + 0.5) / 256.0; }

fn tint_of(slot: u32, material: u32) -> vec4f {
  var colour = unpack4x8unorm(colour_of(slot));
  if (fine_alpha) { colour.a = saturate(alpha_of(slot)); }
  if (flashes) { colour = vec4f(mix(colour.rgb, vec3f(1.0), saturate(flash_of(slot))), colour.a); }
  let blend = materials[material].blend;
  var tint = vec4f(colour.rgb * colour.a, select(colour.a, 0.0, folds_add && blend == ADD));
  if (dithers) { tint = floor(tint * 255.0 + chance_of(slot)) / 255.0; }
  // The signs tell `for_target` of the other two modes.
  return select(tint, -tint, vec4(vec3(by_channel && blend == MULTIPLY), by_channel && blend == SCREEN));
}

// The part of the tint that a flash gives, which a texture's colour must not darken.
fn white_of(slot: u32, material: u32) -> f32 {
  if (!flashes) { return 0.0; }
  let alpha = select(f32(colour_of(slot) >> 24u) / 255.0, saturate(alpha_of(slot)), fine_alpha);
  return select(alpha, -alpha, by_channel && materials[material].blend == MULTIPLY) * saturate(flash_of(slot));
}

fn tinted(texel: vec4f, tint: vec4f, white: f32) -> vec4f {
  if (!flashes) { return texel * tint; }
  return texel * tint + (texel.a - texel) * white;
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

// A mark's box in device pixels.
struct MarkBox { centre: vec2f, across: vec2f, down: vec2f, mark: i32 }

fn mark_box(slot: u32, material: u32) -> MarkBox {
  let box = materials[material].box;
  let placement = snapped(placement_of(slot), box.xy);
  let ratio = view.pixels / view.size;
  let centre = (placement.centre + placement.axes * (box.xy + 0.5 * box.zw)) * ratio;
  var mark = CIRCLE;
  if (shapes) { mark = i32(frame_index(slot, material)) - i32(materials[material].first_frame); }
  return MarkBox(centre, placement.axes[0] * box.z * ratio, placement.axes[1] * box.w * ratio, mark);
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

// A sprite that shows a frame, with all that the frame may need. `box` is its quad about the anchor, in its own units.
// The other lengths are in texels: `texels` is the quad within the frame, and `rect` the frame within the sheet as it is stored.
struct Textured {
  placement: Placement, box: vec4f, texels: vec4f, size: vec2f, turns: f32, rect: vec4f,
  // The scroll, the layer, and the mipmap level.
  source: vec4f,
  // A bit for each side that was trimmed.
  soft_sides: u32,
}

fn textured_of(slot: u32, material: u32) -> Textured {
  let at = frame_index(slot, material);
  let frame = frames[at];
  let untrimmed = box_of(material, at);
  let box = vec4f(untrimmed.xy + untrimmed.zw * frame.trim.xy, untrimmed.zw * frame.trim.zw);
  let placement = aligned_placement(slot, box, at);

  let size = max(frame.rect.zw, vec2f(1.0));
  let soft = u32(frame.soft_sides);
  let margin = select(vec4f(0.0), vec4f(0.5), sides_of(soft));
  let texels = vec4f(-margin.xy, size + margin.xy + margin.zw);
  let texel_size = box.zw / size;

  let rect = vec4f(frame.rect.xy, select(size, size.yx, is_sideways(frame.turns)));
  var level = 0.0;
  if (mipmapped) {
    level = level_for(rect, materials[material].top_level, view.pixels.x / view.size.x * min(length(placement.axes[0]) * texel_size.x, length(placement.axes[1]) * texel_size.y));
  }
  let scroll = as_stored(aligned_scroll(slot, box, at), vec2f(0.0), frame.turns);
  let source = vec4f((scroll - floor(scroll)) * rect.zw, frame.layer, level);
  // The sides turn with the frame.
  let stored_soft = (soft * 17u) >> (4u - u32(frame.turns));
  return Textured(placement, vec4f(box.xy, 0.0, 0.0) + texels * texel_size.xyxy, texels, size, frame.turns, rect, source, stored_soft);
}

// The texel at a point of the quad, each of whose coordinates goes from 0 to 1.
fn texel_at(sprite: Textured, corner: vec2f) -> vec2f {
  return as_stored(sprite.texels.xy + sprite.texels.zw * corner, sprite.size, sprite.turns);
}

fn sample_frame(texel: vec2f, rect: vec4f, source: vec4f, own_sampling: i32, soft_sides: u32) -> vec4f {
  let moved = texel + source.xy;
  let wrapped = rect.xy + select(moved, moved - rect.zw, (moved >= rect.zw) & (source.xy > vec2f(0.0)));
  let inner = inner_at(rect, ceil(source.w));
  let uv = clamp(wrapped, inner.xy, inner.zw) / vec2f(textureDimensions(sheet));
  // It goes from 1 to 0 across each edge where transparent texels were trimmed off.
  let fade = select(vec4f(1.0), saturate(vec4f(texel, rect.zw - texel) + 0.5), sides_of(soft_sides));
  return sample(uv, i32(source.z), source.w, own_sampling) * (fade.x * fade.y * fade.z * fade.w);
}
