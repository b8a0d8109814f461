// A turn is the fraction of a period, in the low 23 bits of a word. Turns add with wrap-around and lose nothing,
// so a periodic value stays exact however many periods have gone by. The CPU needs no twin: it has 64-bit floats.

const TAU = 6.283185307179586;
const TURN_BITS = 0x7fffffu;
const ONE_BITS = 0x3f800000u;

fn turn_of(periods: f32) -> u32 { return bitcast<u32>(fract(periods) + 1.0); }

// Exact, and never 1.
fn turn_fraction(turn: u32) -> f32 { return bitcast<f32>((turn & TURN_BITS) | ONE_BITS) - 1.0; }

// Drops the last bits, so that a sum of rounded terms lands exactly on a whole or half period.
fn turn_snapped(turn: u32) -> u32 { return (turn + 8u) & ~15u; }

// Within ±π, the only range in which sin and cos are accurate.
fn turn_radians(turn: u32) -> f32 { return (turn_fraction(turn + 0x400000u) - 0.5) * TAU; }

// A float's first and last twelve bits. The product of two such halves is exact, so it needs no promise on rounding.
fn halves(a: f32) -> vec2f {
  let first = bitcast<f32>(bitcast<u32>(a) & 0xfffff000u);
  return vec2f(first, a - first);
}

// The turn of a·(b.x + b.y), where b.y is what b.x is too short to hold.
// Each product gives up its whole periods before any sum, so reassociating the sum changes nothing.
fn turn_product(a: f32, b: vec2f) -> u32 {
  let left = halves(a);
  let right = halves(b.x);
  return turn_of(left.x * right.x) + turn_of(left.x * right.y) + turn_of(left.y * right.x) + turn_of(left.y * right.y) + turn_of(a * b.y);
}

fn significand(a: f32) -> u32 { return (bitcast<u32>(a) & 0x7fffffu) | 0x800000u; }

// The turn of (a.x + a.y) / b. The significands of b and its reciprocal multiply to nearly a power of two,
// so the low word of their product is exactly the reciprocal's error. They are multiplied unsigned: Metal leaves a signed overflow undefined.
fn turn_quotient(a: vec2f, b: f32) -> u32 {
  let reciprocal = 1.0 / select(b, 1.0, b == 0.0);
  let error = f32(bitcast<i32>(significand(b) * significand(reciprocal))) / (f32(i32(significand(b))) * f32(i32(significand(reciprocal))));
  return select(turn_product(reciprocal, vec2f(a.x, a.y - a.x * error)), 0u, b == 0.0);
}
