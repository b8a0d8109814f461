// Makes one mipmap level from the one before: each texel is the mean of exactly four. The instance is the layer.

@group(0) @binding(0) var finer: texture_2d_array<f32>;

struct Cover { @builtin(position) position: vec4f, @location(0) @interpolate(flat, either) layer: u32 }

@vertex
fn cover(@builtin(vertex_index) index: u32, @builtin(instance_index) layer: u32) -> Cover {
  return Cover(vec4f(f32(index & 1u) * 4.0 - 1.0, f32(index >> 1u) * 4.0 - 1.0, 0.0, 1.0), layer);
}

fn texel(in: Cover, x: i32, y: i32) -> vec4f { return textureLoad(finer, 2 * vec2i(in.position.xy) + vec2i(x, y), in.layer, 0); }

@fragment
fn average(in: Cover) -> @location(0) vec4f {
  return 0.25 * (texel(in, 0, 0) + texel(in, 1, 0) + texel(in, 0, 1) + texel(in, 1, 1));
}
