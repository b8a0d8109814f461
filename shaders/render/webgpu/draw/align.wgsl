// Puts the texels of text and of pixel art on the grid of device pixels, where they are a whole number of those across.
// `box` is where a frame's texels lie about the anchor, in the sprite's own units. Twin of the same in webgl/draw.vert.

// The run has text, or a texture with the nearest filter.
override aligns = false;

// The device pixels from one texel to the next: across the frame, and then down it.
fn texel_steps(placement: Placement, box: vec4f, frame: u32) -> vec4f {
  let texel = box.zw / max(frames[frame].rect.zw, vec2f(1.0));
  return vec4f(placement.axes[0] * texel.x, placement.axes[1] * texel.y) * (view.pixels / view.size).xyxy;
}

// Text at its own size is sharp wherever its anchor is on a whole CSS pixel, and glides between those.
fn align_text(placement: Placement, box: vec4f, frame: u32) -> Placement {
  let steps = texel_steps(placement, box, frame);
  let whole = round(steps);
  // A canvas's device pixels are a rounded number, so its ratio may be off by one part in that many.
  if (any(abs(steps - whole) > min(1.0 / view.pixels.xyxy, vec4f(0.01))) || dot(whole, whole) != 2.0) { return placement; }
  let ratio = view.pixels / view.size;
  let texels = frames[frame].rect.zw / box.zw;
  let axes = mat2x2f(whole.xy * texels.x / ratio, whole.zw * texels.y / ratio);
  let below = floor(placement.centre);
  let centre = mix(floor(below * ratio + 0.501), floor((below + 1.0) * ratio + 0.501), placement.centre - below);
  let offset = axes * box.xy * ratio;
  return Placement((centre + floor(offset + 0.501) - offset) / ratio, axes);
}

// How far to move a point of the frame, in CSS pixels, to the edge of a device pixel. Each pixel's centre stays in its texel,
// but none is left on a border between two, where rounding would give one texel a pixel more and its neighbour one less.
fn to_pixel_edge(placement: Placement, box: vec4f, frame: u32, point: vec2f) -> vec2f {
  let steps = abs(texel_steps(placement, box, frame));
  let size = steps.xy + steps.zw;
  let fits = (steps.xy * steps.zw == vec2f(0.0)) & (abs(size - round(size)) < 1e-5 * size);
  let ratio = view.pixels / view.size;
  let place = (placement.centre + placement.axes * point) * ratio;
  return select(vec2f(0.0), (ceil(place - 0.53125) - place) / ratio, fits);
}

fn is_pixel_art(material: u32) -> bool { return aligns && i32(materials[material].sampling) == NEAREST; }

fn aligned_placement(slot: u32, box: vec4f, frame: u32) -> Placement {
  var placement = placement_of(slot);
  let material = material_index(slot);
  if (aligns && has_flag(material, TEXT)) { placement = align_text(placement, box, frame); }
  // The untrimmed corner, so that an animation's frames stay in step with each other.
  if (snaps()) { placement = snapped(placement, box_of(material, frame).xy); }
  if (is_pixel_art(material)) { placement.centre += to_pixel_edge(placement, box, frame, box.xy); }
  return placement;
}

// A scroll, from 0 to 1, that keeps the texels on the grid.
fn aligned_scroll(slot: u32, box: vec4f, frame: u32) -> vec2f {
  let given = vec2f(u_of(slot), v_of(slot));
  let scroll = given - floor(given);
  if (!is_pixel_art(material_index(slot))) { return given; }
  let placement = placement_of(slot);
  let shift = to_pixel_edge(placement, box, frame, box.xy) - to_pixel_edge(placement, box, frame, box.xy - scroll * box.zw);
  let sides = mat2x2f(placement.axes[0] * box.z, placement.axes[1] * box.w);
  return scroll + shift * sides / max(vec2f(dot(sides[0], sides[0]), dot(sides[1], sides[1])), vec2f(1e-30));
}
