// The sand's rule and nothing else, in place.

struct Inputs { pointer: vec2f, dt: f32, step: u32 }

const SIZE = vec2f(1280.0, 720.0);

@group(0) @binding(0) var<uniform> inputs: Inputs;
// Columns of x, y, vx, vy and the life that is left.
@group(0) @binding(1) var<storage, read_write> state: array<f32>;

fn random(key: u32) -> f32 {
  let mixed = (key ^ (key >> 16u)) * 0x7feb352du;
  return f32(((mixed ^ (mixed >> 15u)) * 0x846ca68bu) >> 8u) * 0x1p-24f;
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let count = arrayLength(&state) / 5u;
  let dt = inputs.dt;
  let end = min(count, 512u * (group.x + 1u));
  for (var at = 512u * group.x + lane; at < end; at += 64u) {
    var place = vec2f(state[at], state[count + at]);
    var speed = vec2f(state[2u * count + at], state[3u * count + at]);
    var left = state[4u * count + at] - dt;
    let away = place - inputs.pointer;
    speed += (0.2 / (dot(away, away) + 100.0) * away + vec2f(0.0, 0.0005)) * dt;
    place += speed * dt;
    if (place.y > SIZE.y) { place.y = SIZE.y; speed.y *= -0.8; }
    if (left < 0.0) {
      let key = 3u * (at + inputs.step * count);
      place = SIZE * vec2f(random(key), random(key + 1u));
      speed = vec2f(0.0);
      left = 4000.0 + 5000.0 * random(key + 2u);
    }
    state[at] = place.x;
    state[count + at] = place.y;
    state[2u * count + at] = speed.x;
    state[3u * count + at] = speed.y;
    state[4u * count + at] = left;
  }
}
