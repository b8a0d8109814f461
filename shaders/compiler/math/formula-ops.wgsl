// The operators that only formulas have. Twin of src/compiler/math/formula-ops.ts.

// By its bits, since nothing else is promised of infinity and NaN.
fn op_finite(a: f32) -> f32 {
  let bits = bitcast<u32>(a);
  let size = bits & ~TOP_BIT;
  return bitcast<f32>(select(min(size, 0x7f7fffffu) | (bits & TOP_BIT), 0u, size > 0x7f800000u));
}

fn two_to(exponent: f32) -> f32 { return exp2(clamp(exponent, -150.0, 127.9999)); }

fn op_exp(a: f32) -> f32 { return two_to(clamp(a, -200.0, 200.0) * 1.4426950408889634); }

fn op_log(a: f32) -> f32 { return log(select(1.0, a, a > 0.0)); }

// A whole power of a whole number is restored, or `floor` might lose a step.
fn op_pow(a: f32, b: f32) -> f32 {
  let whole = b == floor(b);
  let rough = two_to(clamp(b, -1e30, 1e30) * log2(select(abs(a), 1.0, a == 0.0)));
  let size = select(rough, round(rough), whole && b > 0.0 && a == floor(a));
  let signed = select(size, select(0.0, select(size, -size, fract(0.5 * b) != 0.0), whole), a < 0.0);
  return select(signed, 0.0, a == 0.0 && b != 0.0);
}

fn op_atan2(y: f32, x: f32) -> f32 {
  let longer = max(abs(x), abs(y));
  let angle = atan(min(abs(x), abs(y)) / select(longer, 1.0, longer == 0.0));
  let folded = select(angle, 0.25 * TAU - angle, abs(y) > abs(x));
  let upper = select(folded, 0.5 * TAU - folded, x < 0.0);
  return select(upper, -upper, y < 0.0);
}

fn op_hypot(a: f32, b: f32) -> f32 {
  let longer = max(abs(a), abs(b));
  return longer * length(vec2f(a, b) / select(longer, 1.0, longer == 0.0));
}

fn op_lattice(x: f32, y: f32, z: f32) -> f32 {
  let cell = vec3u(vec3f(x, y, z)) & vec3u(0xffffffu);
  return f32(bitcast<i32>(scramble(scramble(scramble(cell.x + 0x9e3779b9u) ^ cell.y) ^ cell.z)) >> 8u) * 0x1p-23f;
}
