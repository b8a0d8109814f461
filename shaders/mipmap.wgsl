// Makes one mipmap level from the one before: each texel is the mean of exactly four.

@group(0) @binding(0) var finer: texture_2d<f32>;

@vertex
fn cover(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return vec4f(f32(index & 1u) * 4.0 - 1.0, f32(index >> 1u) * 4.0 - 1.0, 0.0, 1.0);
}

@fragment
fn average(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let corner = 2 * vec2i(position.xy);
  let top = textureLoad(finer, corner, 0) + textureLoad(finer, corner + vec2i(1, 0), 0);
  return 0.25 * (top + textureLoad(finer, corner + vec2i(0, 1), 0) + textureLoad(finer, corner + vec2i(1, 1), 0));
}
