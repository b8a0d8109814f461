// One triangle over all of the target.

@vertex
fn cover_vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return vec4f(f32(index & 1u) * 4.0 - 1.0, f32(index >> 1u) * 4.0 - 1.0, 0.0, 1.0);
}

// For a blend state to work with.
@fragment
fn white_fragment() -> @location(0) vec4f { return vec4f(1.0); }
