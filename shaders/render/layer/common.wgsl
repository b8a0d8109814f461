// The numbers of a pass: the sizes of its two pictures, their gains and that of its output, and its corner. Its own follow.

fn pass_given(at: i32) -> vec4f { return pass_numbers[3 + at]; }
fn pass_size() -> vec2f { return pass_numbers[0].xy; }
fn pass_brightest(light: vec4f) -> f32 { return max(light.r, max(light.g, light.b)); }

// More would be infinite in half floats, and would spread as NaN.
fn pass_stored(light: vec4f) -> vec4f { return clamp(light * pass_numbers[1].z, vec4f(0.0), vec4f(60000.0)); }
