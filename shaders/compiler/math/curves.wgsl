// Easing curves. Twin of src/compiler/math/curves.ts.

fn growth(exponent: f32) -> f32 { return exp2(clamp(exponent, -100.0, 64.0)); }
fn decayed(rate: f32) -> f32 { return growth(-1.4426950408889634 * rate); }
fn overshoot(p: f32, by: f32) -> f32 { return p * p * ((by + 1.0) * p - by); }
fn wobble(p: f32, period: f32) -> f32 { return growth(10.0 * (p - 1.0)) * op_cos(turn_of((p - 1.0) / period)); }

fn curve_quad(p: f32) -> f32 { return p * p; }
fn curve_cubic(p: f32) -> f32 { return p * p * p; }
fn curve_quart(p: f32) -> f32 { return p * p * p * p; }
fn curve_quint(p: f32) -> f32 { return p * p * p * p * p; }
fn curve_sine(p: f32) -> f32 { return 1.0 - op_cos(turn_of(p * 0.25)); }
fn curve_expo(p: f32) -> f32 { return growth(10.0 * (p - 1.0)); }
fn curve_circ(p: f32) -> f32 { return 1.0 - op_sqrt((1.0 - p) * (1.0 + p)); }
fn curve_exponential(p: f32) -> f32 { return (decayed(-p) - 1.0) / 1.718281828459045; }
fn curve_back(p: f32) -> f32 { return overshoot(p, 1.70158); }
fn curve_back_halved(p: f32) -> f32 { return overshoot(p, 1.70158 * 1.525); }
fn curve_elastic(p: f32) -> f32 { return wobble(p, 0.3); }
fn curve_elastic_halved(p: f32) -> f32 { return wobble(p, 0.45); }

fn curve_bounce(p: f32) -> f32 {
  let x = 2.75 * (1.0 - p);
  let late = select(vec2f(2.625, 1.0 / 64.0), vec2f(2.25, 1.0 / 16.0), x < 2.5);
  let arc = select(select(late, vec2f(1.5, 0.25), x < 2.0), vec2f(0.0, 1.0), x < 1.0);
  return arc.y - (x - arc.x) * (x - arc.x);
}

fn pinned(p: f32, x: f32) -> f32 { return select(x, p, (p == 0.0) | (p == 1.0)); }

fn inward_in(p: f32) -> f32 { return clamp(p, -1e6, 1e6); }
fn inward_out(p: f32) -> f32 { return 1.0 - inward_in(p); }
fn inward_in_out(p: f32) -> f32 { return 2.0 * min(inward_in(p), inward_out(p)); }

fn directed_in(p: f32, x: f32) -> f32 { return pinned(p, x); }
fn directed_out(p: f32, x: f32) -> f32 { return pinned(p, 1.0 - x); }
fn directed_in_out(p: f32, x: f32) -> f32 { return pinned(p, select(1.0 - 0.5 * x, 0.5 * x, p < 0.5)); }

fn tangent(near: vec2f, far: vec2f) -> f32 {
  return select(op_div(near.y, near.x), op_div(far.y, far.x), near.x == 0.0 && near.y == 0.0);
}

fn curve_cubic_bezier(p: f32, x1: f32, y1: f32, x2: f32, y2: f32) -> f32 {
  var t = 0.5;
  var stride = 0.25;
  for (var i = 0; i < 20; i++) {
    t += select(-stride, stride, op_bezier(0.0, x1, x2, 1.0, t) < p);
    stride *= 0.5;
  }
  let first = vec2f(x1, y1);
  let second = vec2f(x2, y2);
  let inside = select(op_bezier(0.0, y1, y2, 1.0, t), p * tangent(first, second), p <= 0.0);
  return pinned(p, select(inside, 1.0 + (p - 1.0) * tangent(1.0 - second, 1.0 - first), p >= 1.0));
}

fn curve_steps(p: f32, count: f32, lead: f32, jumps: f32) -> f32 {
  return pinned(p, op_div(floor(p * count) + lead, jumps));
}

fn curve_spring_ringing(progress: f32, decay: f32, cycles: f32, lean: f32) -> f32 {
  let p = saturate(progress);
  let turn = turn_of(cycles * p);
  return pinned(p, 1.0 - decayed(decay * p) * (op_cos(turn) + lean * op_sin(turn)));
}

fn curve_spring_creeping(progress: f32, slow: f32, fast: f32, share: f32) -> f32 {
  let p = saturate(progress);
  return pinned(p, 1.0 - share * decayed(slow * p) - (1.0 - share) * decayed(fast * p));
}
