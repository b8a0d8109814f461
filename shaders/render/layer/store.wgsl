// More would be infinite in half floats, and would spread as NaN.
fn pass_finish(light: vec4f, position: vec2f) -> vec4f { return clamp(light * pass_numbers[1].z, vec4f(0.0), vec4f(60000.0)); }
