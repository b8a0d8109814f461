// Adds the light of a run's small sprites to a buffer of pixels, a thread for each sprite. Sums have no order, so nothing is sorted.
// It goes through positions as the cull's `mark` does, and marks the sprites that are too large, for the rasteriser to draw.
// Its loops are short, and test at their end: a software GPU runs the body once more after a test at the start has failed.

// The run has sprites with a texture, or with none.
override textured = false;
override plain = false;
// Its marks are all true circles.
override circles = false;
// 3, or 4 if the target has an alpha to add to.
override channels = 3;

@group(0) @binding(7) var<storage, read_write> found_marks: array<Marks>;
@group(0) @binding(8) var<storage, read_write> light: array<atomic<u32>>;
@group(0) @binding(9) var<uniform> job: Job;

var<private> pixels: vec2i;
// From 0 to 1, and another for each sprite. Rounding by it keeps the sum of many faint ones right, however coarse the unit.
var<private> rounding: f32;
var<private> unit: f32;

fn add_light(pixel: vec2i, colour: vec4f) {
  let added = vec4u(vec4i(for_target(colour) * unit + rounding));
  let word = u32(channels) * (u32(pixel.y) * u32(pixels.x) + u32(pixel.x));
  atomicAdd(&light[word], added.r);
  atomicAdd(&light[word + 1], added.g);
  atomicAdd(&light[word + 2], added.b);
  if (channels == 4) { atomicAdd(&light[word + 3], added.a); }
}

// The pixels whose centres lie in a box. There are none if it is off the target, or is `large` and on it.
struct Cover { low: vec2i, high: vec2i, large: bool }

fn cover_of(centre: vec2f, half: vec2f) -> Cover {
  let size = vec2f(pixels);
  let low = clamp(ceil(centre - half - 0.5), vec2f(0.0), size);
  let high = clamp(floor(centre + half - 0.5), vec2f(-1.0), size - 1.0);
  let large = max(half.x, half.y) > 0.5 * f32(LARGEST_SPLAT) && all(abs(centre - 0.5 * size) < 0.5 * size + half);
  return Cover(vec2i(low), select(vec2i(high), vec2i(-1), large), large);
}

// Row by row. After the last, it is below `cover.high`.
fn next_pixel(cover: Cover, pixel: vec2i) -> vec2i {
  return select(vec2i(pixel.x + 1, pixel.y), vec2i(cover.low.x, pixel.y + 1), pixel.x == cover.high.x);
}

fn splat_mark(slot: u32, material: u32, tint: vec4f) -> bool {
  let box = mark_box(slot, material);
  let axes = mat2x2f(box.across, box.down);
  let area = abs(determinant(axes));
  let circle = circle_of(area);
  let cover = cover_of(box.centre, select(0.5 * (abs(box.across) + abs(box.down)) + 0.5, vec2f(reach_of(circle)), circles));
  if (area == 0.0) { return false; }
  if (any(cover.high < cover.low)) { return cover.large; }
  var pixel = cover.low;
  loop {
    let centre = box.centre - vec2f(pixel) - 0.5;
    var covered: f32;
    if (circles) { covered = circle_coverage(centre, circle); } else { covered = saturate(mark_coverage(box.mark, centre, axes)); }
    if (covered > 0.0) { add_light(pixel, tint * covered); }
    pixel = next_pixel(cover, pixel);
    if (pixel.y > cover.high.y) { break; }
  }
  return false;
}

fn splat_quad(slot: u32, material: u32, tint: vec4f) -> bool {
  var sprite: Textured;
  if (textured) {
    sprite = textured_of(slot, material);
  } else {
    sprite.box = materials[material].box;
    sprite.placement = snapped(placement_of(slot), sprite.box.xy);
  }
  let ratio = view.pixels / view.size;
  let origin = (sprite.placement.centre + sprite.placement.axes * sprite.box.xy) * ratio;
  let across = sprite.placement.axes[0] * sprite.box.z * ratio;
  let down = sprite.placement.axes[1] * sprite.box.w * ratio;
  let area = across.x * down.y - across.y * down.x;
  if (area == 0.0) { return false; }
  let to_quad = mat2x2f(down.y, -across.y, -down.x, across.x) * (1.0 / area);
  let cover = cover_of(origin + 0.5 * (across + down), 0.5 * (abs(across) + abs(down)) + 0.004);
  let own_sampling = i32(materials[material].sampling);
  let white = white_of(slot, material);
  if (any(cover.high < cover.low)) { return cover.large; }
  var pixel = cover.low;
  loop {
    let corner = to_quad * (vec2f(pixel) + 0.5 - origin);
    // A hair right of and below the centre settles one that lies on an edge as the rasteriser would.
    let probe = corner + to_quad * vec2f(1.0 / 512.0, 1.0 / 1024.0);
    if (all(probe >= vec2f(0.0)) && all(probe < vec2f(1.0))) {
      var colour = tint;
      if (textured) {
        let texel = sample_frame(texel_at(sprite, corner), sprite.rect, sprite.source, own_sampling, sprite.soft_sides);
        colour = tinted(texel, tint, white);
      }
      add_light(pixel, colour);
    }
    pixel = next_pixel(cover, pixel);
    if (pixel.y > cover.high.y) { break; }
  }
  return false;
}

// Returns true if it is left to the rasteriser.
fn splat_sprite(slot: u32) -> bool {
  let material = material_index(slot);
  let tint = tint_of(slot, material);
  rounding = chance_of(slot);
  if (material == 0u || tint.a == 0.0) { return false; }
  if (marks && (!(textured || plain) || is_mark(material))) { return splat_mark(slot, material, tint); }
  return (textured || plain) && splat_quad(slot, material, tint);
}

@compute @workgroup_size(WORKGROUP)
fn splat(@builtin(global_invocation_id) id: vec3u) {
  pixels = vec2i(view.pixels);
  unit = f32(job.unit);
  let thread = job.first_thread + id.x;
  var position = first_position(thread, MARKS_A_THREAD);
  let end = min(position + 32u * MARKS_A_THREAD, order.positions);
  var bit = 1u;
  var bits = 0u;
  if (position >= end) { return; }
  loop {
    let at = segment_at(position);
    let segment = order.segments[at];
    let stop = min(end, order.segments[at + 1u].position);
    loop {
      let slot = slot_at(position, segment) - first_slot;
      if (segment.run == job.run && slot < PAGE_SLOTS && splat_sprite(slot)) { bits |= bit; }
      bit += bit;
      position += 32u;
      if (position >= stop) { break; }
    }
    if (position >= end) { break; }
  }
  if (bits != 0u) { found_marks[thread >> 2u].found[thread & 3u] |= bits; }
}
