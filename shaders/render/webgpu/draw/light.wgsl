// Adds splatted light to the target, with one triangle over all of it.

override channels = 3;
// More would be infinite in a target of half floats.
override most = 60000.0;

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage, read> light: array<u32>;
@group(0) @binding(2) var<uniform> view: View;

@fragment
fn add_light(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixel = vec2u(vec2i(position.xy - view.corner));
  let word = u32(channels) * (pixel.y * job.width + pixel.x);
  var sum = vec4u(light[word], light[word + 1], light[word + 2], 0u);
  if (channels == 4) { sum.a = light[word + 3]; }
  return min(vec4f(sum) / f32(job.unit), vec4f(most));
}
