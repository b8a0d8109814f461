fn pass_shade(position: vec2f) -> vec4f { return vec4f(0.0); }
