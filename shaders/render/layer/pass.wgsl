// What every pass over a picture has on WebGPU. The pass supplies `pass_shade`. Twin of pass.frag.
//
// The other shaders of this folder serve both back ends, so they keep to what src/render/layer/gl-passes.ts can turn into GLSL:
// each `let` and `var` states its type, and `select` takes one test. Positions are in device pixels, from the top left.

@group(0) @binding(0) var<uniform> pass_numbers: array<vec4f, PASS_VECTORS>;
@group(0) @binding(1) var pass_sampler: sampler;
@group(0) @binding(2) var pass_first: texture_2d<f32>;
@group(0) @binding(3) var pass_second: texture_2d<f32>;

fn pass_load_first(position: vec2f) -> vec4f { return textureLoad(pass_first, vec2i(position), 0) * pass_numbers[1].x; }
fn pass_load_second(position: vec2f) -> vec4f { return textureLoad(pass_second, vec2i(position), 0) * pass_numbers[1].y; }

// These two filter, and mirror the picture at its edges, which loses no light.
fn pass_sample_first(position: vec2f) -> vec4f {
  return textureSampleLevel(pass_first, pass_sampler, position / pass_numbers[0].xy, 0.0) * pass_numbers[1].x;
}

fn pass_sample_second(position: vec2f) -> vec4f {
  return textureSampleLevel(pass_second, pass_sampler, position / pass_numbers[0].zw, 0.0) * pass_numbers[1].y;
}

@vertex
fn pass_vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return vec4f(f32(index & 1u) * 4.0 - 1.0, f32(index >> 1u) * 4.0 - 1.0, 0.0, 1.0);
}

@fragment
fn pass_fragment(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let own = position.xy - pass_numbers[2].xy;
  return pass_finish(pass_shade(own), own);
}
