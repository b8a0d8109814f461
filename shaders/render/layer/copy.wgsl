fn pass_shade(position: vec2f) -> vec4f { return pass_load_first(position); }
