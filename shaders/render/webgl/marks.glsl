// Twin of ../marks.wgsl, which has the reasons.

const int RING = 1;
const int GLOW = 7;

const vec2 CORNERS[33] = vec2[](
  // Square
  vec2(-0.5, -0.5), vec2(0.5, -0.5), vec2(0.5, 0.5), vec2(-0.5, 0.5),
  // Diamond
  vec2(0.0, -0.5), vec2(0.5, 0.0), vec2(0.0, 0.5), vec2(-0.5, 0.0),
  // Triangle
  vec2(0.0, -0.5), vec2(0.5, 0.5), vec2(-0.5, 0.5),
  // Cross
  vec2(-0.1667, -0.5), vec2(0.1667, -0.5), vec2(0.1667, -0.1667), vec2(0.5, -0.1667),
  vec2(0.5, 0.1667), vec2(0.1667, 0.1667), vec2(0.1667, 0.5), vec2(-0.1667, 0.5),
  vec2(-0.1667, 0.1667), vec2(-0.5, 0.1667), vec2(-0.5, -0.1667), vec2(-0.1667, -0.1667),
  // Star
  vec2(0.0, -0.5), vec2(0.1123, -0.1545), vec2(0.4755, -0.1545), vec2(0.1816, 0.059),
  vec2(0.2939, 0.4045), vec2(0.0, 0.191), vec2(-0.2939, 0.4045), vec2(-0.1816, 0.059),
  vec2(-0.4755, -0.1545), vec2(-0.1123, -0.1545)
);
const int FIRST_CORNERS[6] = int[](0, 4, 8, 11, 23, 33);

float unit(float value) { return clamp(value, 0.0, 1.0); }

float beside(vec2 a, vec2 b) {
  vec2 ys = clamp(vec2(a.y, b.y), -0.5, 0.5);
  vec2 xs = a.x + 0.5 + (b.x - a.x) * clamp((ys - a.y) / (a.y == b.y ? 1.0 : b.y - a.y), 0.0, 1.0);
  float low = min(xs.x, xs.y);
  float high = max(xs.x, xs.y);
  float sum = 0.5 * (unit(high) - unit(low)) * (unit(low) + unit(high)) + max(high - max(low, 1.0), 0.0);
  return (ys.y - ys.x) * (high - low < 1e-4 ? unit(low) : sum / (high - low));
}

float polygon(int nth, vec2 centre, mat2 axes) {
  int end = FIRST_CORNERS[nth + 1];
  vec2 previous = centre + axes * CORNERS[end - 1];
  float area = 0.0;
  for (int at = FIRST_CORNERS[nth]; at < end; at++) {
    vec2 corner = centre + axes * CORNERS[at];
    area += beside(previous, corner);
    previous = corner;
  }
  return abs(area);
}

float speck(vec2 centre, float area) {
  float reach = 0.5 * sqrt(area);
  vec2 overlap = max(min(centre + reach, 0.5) - max(centre - reach, -0.5), 0.0);
  return overlap.x * overlap.y;
}

float disc(vec2 centre, float area, float gap, float radius, float scale) {
  float edge = sqrt(max(scale * scale * radius * radius - 1.0 / 12.0, 0.0));
  float own = area * scale * scale;
  return mix(speck(centre, 0.7853982 * own), unit(0.5 + edge - gap * radius), unit(0.5 * own - 2.5));
}

float mark_coverage(int mark, vec2 centre, mat2 axes) {
  if (mark > RING && mark < GLOW) return polygon(mark - 2, centre, axes);
  float area = max(abs(determinant(axes)), 1e-20);
  mat2 rows = mat2(axes[1].y, -axes[1].x, -axes[0].y, axes[0].x);
  vec2 local = 2.0 * (centre * rows) / area + vec2(1e-6, 0.0);
  float gap = length(local);
  float radius = 0.5 * area / max(length(rows * (local / gap)), 1e-20);
  float light = max(1.0 - gap * gap, 0.0);
  if (mark == GLOW) return mix(speck(centre, 0.36 * area) * 0.7272205, light * light, unit(area / 6.0 - 1.5));
  return disc(centre, area, gap, radius, 1.0) - (mark == RING ? disc(centre, area, gap, radius, 0.7) : 0.0);
}
