// The share of a pixel that a mark covers. Lengths are in device pixels, and `centre` is counted from the pixel's own.
// `axes` are the sides of the mark's box. Polygons are exact, so their light is their area however they lie.

// The frames of `marks`. The polygons lie between these.
const CIRCLE = 0;
const RING = 1;
const GLOW = 7;

const RING_HOLE = 0.7;
// A circle in a box of up to this many pixels is drawn as a `speck`.
const SPECK_AREA = 5.0;

// Some mark may be other than a circle.
override shapes = true;

const CORNERS = array(
  // Square
  vec2f(-0.5, -0.5), vec2f(0.5, -0.5), vec2f(0.5, 0.5), vec2f(-0.5, 0.5),
  // Diamond
  vec2f(0.0, -0.5), vec2f(0.5, 0.0), vec2f(0.0, 0.5), vec2f(-0.5, 0.0),
  // Triangle
  vec2f(0.0, -0.5), vec2f(0.5, 0.5), vec2f(-0.5, 0.5),
  // Cross
  vec2f(-0.1667, -0.5), vec2f(0.1667, -0.5), vec2f(0.1667, -0.1667), vec2f(0.5, -0.1667),
  vec2f(0.5, 0.1667), vec2f(0.1667, 0.1667), vec2f(0.1667, 0.5), vec2f(-0.1667, 0.5),
  vec2f(-0.1667, 0.1667), vec2f(-0.5, 0.1667), vec2f(-0.5, -0.1667), vec2f(-0.1667, -0.1667),
  // Star
  vec2f(0.0, -0.5), vec2f(0.1123, -0.1545), vec2f(0.4755, -0.1545), vec2f(0.1816, 0.059),
  vec2f(0.2939, 0.4045), vec2f(0.0, 0.191), vec2f(-0.2939, 0.4045), vec2f(-0.1816, 0.059),
  vec2f(-0.4755, -0.1545), vec2f(-0.1123, -0.1545),
);
const FIRST_CORNERS = array(0, 4, 8, 11, 23, 33);

// The part of the pixel that lies left of an edge, signed by the edge's direction.
fn beside(a: vec2f, b: vec2f) -> f32 {
  let ys = clamp(vec2f(a.y, b.y), vec2f(-0.5), vec2f(0.5));
  let xs = a.x + 0.5 + (b.x - a.x) * saturate((ys - a.y) / select(b.y - a.y, 1.0, a.y == b.y));
  let low = min(xs.x, xs.y);
  let high = max(xs.x, xs.y);
  let inside = saturate(vec2f(low, high));
  let sum = 0.5 * (inside.y - inside.x) * (inside.x + inside.y) + max(high - max(low, 1.0), 0.0);
  return (ys.y - ys.x) * select(sum / max(high - low, 1e-4), inside.x, high - low < 1e-4);
}

fn polygon(nth: i32, centre: vec2f, axes: mat2x2f) -> f32 {
  let end = FIRST_CORNERS[nth + 1];
  var previous = centre + axes * CORNERS[end - 1];
  var area = 0.0;
  for (var at = FIRST_CORNERS[nth]; at < end; at++) {
    let corner = centre + axes * CORNERS[at];
    area += beside(previous, corner);
    previous = corner;
  }
  return abs(area);
}

// An upright square, which is all that can be seen of a round mark within a pixel or two. `half` is half its side.
fn square(centre: vec2f, half: f32) -> f32 {
  let overlap = max(min(centre + half, vec2f(0.5)) - max(centre - half, vec2f(-0.5)), vec2f(0.0));
  return overlap.x * overlap.y;
}

fn speck(centre: vec2f, area: f32) -> f32 { return square(centre, 0.5 * sqrt(area)); }

// What `disc` needs of a true circle in a box of this area: its speck's half side, its ramp's outer radius, and the ramp's share.
fn circle_of(area: f32) -> vec3f {
  return vec3f(0.5 * sqrt(0.7853982 * area), 0.5 + sqrt(max(0.25 * area - 1.0 / 12.0, 0.0)), saturate(0.5 * (area - SPECK_AREA)));
}

// The furthest that a pixel's centre can be from its own, along either axis, and be lit.
fn reach_of(circle: vec3f) -> f32 { return select(circle.x + 0.5, max(circle.x + 0.5, circle.y), circle.z > 0.0); }

fn circle_coverage(centre: vec2f, circle: vec3f) -> f32 {
  return mix(square(centre, circle.x), saturate(circle.y - length(centre)), circle.z);
}

// A ramp one pixel wide across the edge of an ellipse. `scale` is its size in its box, and `radius` that box's toward this pixel.
fn disc(centre: vec2f, area: f32, distance: f32, radius: f32, scale: f32) -> f32 {
  // The ramp's outer half is the longer, which would add a twelfth of a pixel to the square of the radius.
  let edge = sqrt(max(scale * scale * radius * radius - 1.0 / 12.0, 0.0));
  let smooth_edged = saturate(0.5 + edge - distance * radius);
  let own = area * scale * scale;
  return mix(speck(centre, 0.7853982 * own), smooth_edged, saturate(0.5 * (own - SPECK_AREA)));
}

fn mark_coverage(mark: i32, centre: vec2f, axes: mat2x2f) -> f32 {
  if (shapes && mark > RING && mark < GLOW) { return polygon(mark - 2, centre, axes); }
  let area = max(abs(determinant(axes)), 1e-20);
  // The rows of the inverse, times the area. The box is 2 across in `local`.
  let rows = mat2x2f(vec2f(axes[1].y, -axes[1].x), vec2f(-axes[0].y, axes[0].x));
  let local = 2.0 * (centre * rows) / area + vec2f(1e-6, 0.0);
  let distance = length(local);
  let radius = 0.5 * area / max(length(rows * (local / distance)), 1e-20);
  if (shapes && mark == GLOW) {
    let light = max(1.0 - distance * distance, 0.0);
    return mix(speck(centre, 0.36 * area) * 0.7272205, light * light, saturate(area / 6.0 - 1.5));
  }
  var covered = disc(centre, area, distance, radius, 1.0);
  if (shapes && mark == RING) { covered -= disc(centre, area, distance, radius, RING_HOLE); }
  return covered;
}
