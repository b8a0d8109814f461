// The operators that have 64 bits only in the positions of a scene that is far from the origin.

// A number as two floats: itself, and what that loses.
fn wide_split(a: Wide) -> vec2f {
  let high = wide_narrow(a);
  return vec2f(high, wide_narrow(wide_sub(a, wide_of(high))));
}

fn wide_join(high: f32, low: f32) -> Wide { return wide_add(wide_of(high), wide_of(low)); }

fn wide_progress(age: Wide, dt: Wide) -> Wide {
  return wide_select(wide_of(1.0), wide_select(wide_div(age, dt), wide_of(0.0), wide_negative(age)), wide_less(age, dt));
}

// A pass ends at 1, and the next begins just after. 32 bits decide which of the two it is, as they do for the other properties.
fn wide_repeat(p: Wide, rough: f32) -> Wide { return wide_sub(p, wide_floor(wide_add(p, wide_of(0.5 - rough)))); }

fn wide_reverse(p: Wide) -> Wide {
  let evens = wide_floor(wide_mul(wide_add(p, wide_of(1.0)), wide_of(0.5)));
  return wide_abs(wide_sub(p, wide_add(evens, evens)));
}

fn wide_bezier(p0: Wide, p1: Wide, p2: Wide, p3: Wide, x: Wide) -> Wide {
  var points = array(p0, p1, p2, p3);
  for (var count = 3; count > 0; count--) {
    for (var at = 0; at < count; at++) { points[at] = wide_mix(points[at], points[at + 1], x); }
  }
  return points[0];
}

fn wide_wrap(value: Wide, low: Wide, high: Wide) -> Wide { return wide_add(low, wide_mod(wide_sub(value, low), wide_sub(high, low))); }
