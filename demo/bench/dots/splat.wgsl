// The additive dots and nothing else. A dot is a square of its area, which touches up to three pixels each way.

const SIZE = vec2i(1280, 720);
const HALF = 0.886227;
const ONE = 65536.0;

@group(0) @binding(0) var<uniform> time: f32;
// Two points and a colour for each dot.
@group(0) @binding(1) var<storage, read> columns: array<f32>;
@group(0) @binding(2) var<storage, read_write> light: array<atomic<u32>>;
@group(0) @binding(3) var<storage, read> sums: array<u32>;

@compute @workgroup_size(64)
fn splat(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let count = arrayLength(&columns) / 5u;
  let progress = time / 2000.0;
  let end = min(count, 512u * (group.x + 1u));
  for (var at = 512u * group.x + lane; at < end; at += 64u) {
    let start = vec2f(columns[at], columns[2u * count + at]);
    let next = vec2f(columns[count + at], columns[3u * count + at]);
    let centre = vec2f(SIZE) * fract(mix(start, next, progress) / vec2f(SIZE));
    let colour = unpack4x8unorm(u32(columns[4u * count + at])).bgr * (0.5 * ONE);
    let low = max(vec2i(floor(centre - HALF)), vec2i(0));
    let high = min(vec2i(centre + HALF), SIZE - 1);
    // As in Leveret's kernel, the test comes last, which spares a software GPU one more turn.
    var pixel = low;
    loop {
      let corner = vec2f(pixel);
      let overlap = min(centre + HALF, corner + 1.0) - max(centre - HALF, corner);
      let added = vec3i(colour * (overlap.x * overlap.y) + 0.5);
      let word = 3 * (pixel.y * SIZE.x + pixel.x);
      atomicAdd(&light[word], u32(added.r));
      atomicAdd(&light[word + 1], u32(added.g));
      atomicAdd(&light[word + 2], u32(added.b));
      pixel = select(vec2i(pixel.x + 1, pixel.y), vec2i(low.x, pixel.y + 1), pixel.x >= high.x);
      if (pixel.y > high.y) { break; }
    }
  }
}

@vertex
fn cover(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return vec4f(f32(index & 1u) * 4.0 - 1.0, f32(index >> 1u) * 4.0 - 1.0, 0.0, 1.0);
}

@fragment
fn show(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let word = 3 * (i32(position.y) * SIZE.x + i32(position.x));
  return vec4f(vec3f(vec3u(sums[word], sums[word + 1], sums[word + 2])) / ONE, 1.0);
}
