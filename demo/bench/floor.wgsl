// The swarm and nothing else, in plain 32-bit floats. It drifts on an old clock, which a floor may.

struct Sprite { x: f32, y: f32, rot: f32, scale_x: f32, scale_y: f32, colour: u32 }

@group(0) @binding(0) var<uniform> time: f32;
@group(0) @binding(1) var<storage, read> columns: array<f32>;
@group(0) @binding(2) var<storage, read_write> sprites: array<Sprite>;

override count: u32;

fn to_and_fro(progress: f32) -> f32 { return 1.0 - abs(1.0 - 2.0 * fract(0.5 * progress)); }

// Eight sprites a thread, as Leveret's kernels have: that is faster here too.
@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let now = time;
  let progress = now / 2000.0;
  let end = min(count, 512u * (group.x + 1u));
  for (var at = 512u * group.x + lane; at < end; at += 64u) {
    let x = mix(columns[at], columns[count + at], progress);
    let y = mix(columns[2u * count + at], columns[3u * count + at], progress);
    let scale = mix(0.1, 1.0, to_and_fro(now / columns[4u * count + at]));
    let colour = mix(vec4f(0.5, 0.2, 1.0, 0.2), vec4f(0.0, 0.8, 0.0, 0.6), to_and_fro(now / columns[5u * count + at]));
    sprites[at] = Sprite(1280.0 * fract(x / 1280.0), 720.0 * fract(y / 720.0), 360.0 * progress, scale, scale, pack4x8unorm(colour));
  }
}
