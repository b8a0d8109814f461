// The operators of the anim language. Twin of src/compiler/math/ops.ts.
// The periodic ones are given their argument as a turn.

fn op_add(a: f32, b: f32) -> f32 { return a + b; }
fn op_sub(a: f32, b: f32) -> f32 { return a - b; }
fn op_mul(a: f32, b: f32) -> f32 { return a * b; }
fn op_neg(a: f32) -> f32 { return -a; }
fn op_min(a: f32, b: f32) -> f32 { return min(a, b); }
fn op_max(a: f32, b: f32) -> f32 { return max(a, b); }
fn op_abs(a: f32) -> f32 { return abs(a); }
fn op_floor(a: f32) -> f32 { return floor(a); }
fn op_round(a: f32) -> f32 { return round(a); }
fn op_sqrt(a: f32) -> f32 { return select(0.0, sqrt(max(a, 1e-30)), a > 0.0); }
fn op_sin(turn: u32) -> f32 { return sin(turn_radians(turn)); }
fn op_cos(turn: u32) -> f32 { return cos(turn_radians(turn)); }

// Division may miss by 2.5 ULP, which `floor` would turn into a whole step, so whole quotients are restored.
fn op_div(a: f32, b: f32) -> f32 {
  let quotient = a / select(b, 1.0, b == 0.0);
  let nearest = round(quotient);
  return select(select(quotient, nearest, nearest * b == a), 0.0, b == 0.0);
}

fn op_mod(a: f32, b: f32) -> f32 {
  let rest = a - floor(op_div(a, b)) * b;
  return select(0.0, rest, (rest * sign(b) >= 0.0) & (abs(rest) < abs(b)));
}

fn op_after(value: f32, other: f32) -> f32 { return value; }

fn op_before(age: f32, early: f32, late: f32) -> f32 { return select(late, early, age < 0.0); }

fn op_progress(age: f32, dt: f32) -> f32 {
  let running = (age > 0.0) & (age < dt);
  return select(select(0.0, age, running) / select(1.0, dt, running), 1.0, age >= dt);
}

fn op_instant(age: f32, dt: f32) -> f32 { return select(0.0, 1.0, (dt == 0.0) & (age >= 0.0)); }

fn op_repeat(p: f32, turn: u32) -> f32 {
  let fraction = turn_fraction(turn_snapped(turn));
  return select(select(fraction, 1.0, (p < 0.0) & (fraction == 0.0)), p, (p >= 0.0) & (p <= 1.0));
}

// A period is two passes.
fn op_reverse(turn: u32) -> f32 { return 1.0 - abs(1.0 - 2.0 * turn_fraction(turn_snapped(turn))); }

fn op_mix(a: f32, b: f32, x: f32) -> f32 { return select(a + (b - a) * x, b, x == 1.0); }

fn op_bezier(p0: f32, p1: f32, p2: f32, p3: f32, x: f32) -> f32 {
  let y = 1.0 - x;
  let value = y * y * (y * p0 + 3.0 * x * p1) + x * x * (3.0 * y * p2 + x * p3);
  return select(select(value, p0, x == 0.0), p3, x == 1.0);
}

// For a value that is too large to be had as a 32-bit float.
fn op_wrap_turn(low: f32, high: f32, turn: u32) -> f32 {
  let folded = low + (high - low) * turn_fraction(turn);
  return select(low, folded, (folded >= low) & (folded < high));
}

// A value within the bounds passes through untouched, so that anims still end exactly.
fn op_wrap(value: f32, low: f32, high: f32, turn: u32) -> f32 {
  return select(op_wrap_turn(low, high, turn), value, (value >= low) & (value < high));
}

fn op_fold(value: f32, period: f32, limit: f32, turn: u32) -> f32 {
  return select(period * turn_fraction(turn), value, abs(value) < limit);
}
