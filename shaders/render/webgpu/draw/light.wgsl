// Adds splatted light to the target, with one triangle over all of it.

override channels = 3;

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage, read> light: array<u32>;

@fragment
fn add_light(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let word = u32(channels) * (u32(i32(position.y)) * job.width + u32(i32(position.x)));
  var sum = vec4u(light[word], light[word + 1], light[word + 2], 0u);
  if (channels == 4) { sum.a = light[word + 3]; }
  return vec4f(sum) / f32(job.unit);
}
