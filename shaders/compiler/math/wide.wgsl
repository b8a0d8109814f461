// Floats with a 64-bit mantissa, for times and for whatever grows with time. Their twin is JavaScript's number.
// They are built on integers because a compiler may reassociate a pair of floats into one.

// ±mantissa · 2^(exponent − 64). The mantissa is (high, low) with its top bit set, or 0. `sign` is 0 or 1 << 31.
struct Wide { mantissa: vec2u, exponent: i32, sign: u32 }

const TOP_BIT = 0x80000000u;
const ZERO_EXPONENT = -4096;

fn add64(a: vec2u, b: vec2u) -> vec2u {
  let low = a.y + b.y;
  return vec2u(a.x + b.x + select(0u, 1u, low < a.y), low);
}

fn negate64(a: vec2u) -> vec2u { return vec2u(~a.x + select(0u, 1u, a.y == 0u), 0u - a.y); }

// WGSL takes shift counts modulo 32, so the carry is shifted in two steps.
fn right64(a: vec2u, count: u32) -> vec2u {
  let high = a.x >> (count & 31u);
  let low = (a.y >> (count & 31u)) | ((a.x + a.x) << (~count & 31u));
  return select(select(vec2u(high, low), vec2u(0u, high), count >= 32u), vec2u(0u), count >= 64u);
}

fn left64(a: vec2u, count: u32) -> vec2u {
  let low = a.y << (count & 31u);
  let high = (a.x << (count & 31u)) | ((a.y >> 1u) >> (~count & 31u));
  return select(select(vec2u(high, low), vec2u(low, 0u), count >= 32u), vec2u(0u), count >= 64u);
}

fn product(a: u32, b: u32) -> vec2u {
  let middle = (a >> 16u) * (b & 0xffffu) + (((a & 0xffffu) * (b & 0xffffu)) >> 16u);
  let other = (a & 0xffffu) * (b >> 16u) + (middle & 0xffffu);
  return vec2u((a >> 16u) * (b >> 16u) + (middle >> 16u) + (other >> 16u), a * b);
}

// The upper half of the product, low by at most three units.
fn product64(a: vec2u, b: vec2u) -> vec2u {
  return add64(add64(product(a.x, b.x), vec2u(0u, product(a.x, b.y).x)), vec2u(0u, product(a.y, b.x).x));
}

// Chromium writes `countLeadingZeros` out as twenty instructions on Vulkan and Direct3D. A float's exponent says the same,
// once the word is cut to the 24 bits that convert without rounding.
fn leading_zeros(word: u32) -> u32 {
  return min(158u - (bitcast<u32>(f32(select(word, word & 0xffffff00u, word > 0xffffffu))) >> 23u), 32u);
}

fn normalised(mantissa: vec2u, exponent: i32, sign: u32) -> Wide {
  let zeros = leading_zeros(select(mantissa.x, mantissa.y, mantissa.x == 0u)) + select(0u, 32u, mantissa.x == 0u);
  return Wide(left64(mantissa, zeros), select(exponent - i32(zeros), ZERO_EXPONENT, zeros == 64u), sign);
}

// As `normalised`, for a mantissa that is at most one bit short.
fn topped(mantissa: vec2u, exponent: i32, sign: u32) -> Wide {
  let short = mantissa.x < TOP_BIT;
  let doubled = vec2u((mantissa.x << 1u) | (mantissa.y >> 31u), mantissa.y << 1u);
  let lowered = select(exponent - select(0, 1, short), ZERO_EXPONENT, mantissa.x == 0u);
  return Wide(select(mantissa, doubled, short), lowered, sign);
}

fn wide_of(value: f32) -> Wide {
  let bits = bitcast<u32>(value);
  let biased = i32((bits >> 23u) & 0xffu);
  let high = select((bits << 8u) | TOP_BIT, 0u, biased == 0);
  return Wide(vec2u(high, 0u), select(biased - 126, ZERO_EXPONENT, biased == 0), bits & TOP_BIT);
}

fn wide_narrow(a: Wide) -> f32 {
  let biased = a.exponent + 126;
  let rounded = (u32(clamp(biased, 0, 255)) << 23u) + ((((a.mantissa.x >> 7u) & 0xffffffu) + 1u) >> 1u);
  return bitcast<f32>(select(min(rounded, 0x7f7fffffu) | a.sign, 0u, biased <= 0));
}

// From the two words of an IEEE 754 double, low word first.
fn wide_unpack(words: vec2u) -> Wide {
  let biased = i32((words.y >> 20u) & 0x7ffu);
  let mantissa = vec2u(TOP_BIT | (words.y << 11u) | (words.x >> 21u), words.x << 11u);
  return Wide(select(mantissa, vec2u(0u), biased == 0), select(biased - 1022, ZERO_EXPONENT, biased == 0), words.y & TOP_BIT);
}

fn wide_pack(a: Wide) -> vec2u {
  let biased = a.exponent + 1022;
  let high = a.sign | (u32(clamp(biased, 0, 2046)) << 20u) | ((a.mantissa.x >> 11u) & 0xfffffu);
  return select(vec2u((a.mantissa.x << 21u) | (a.mantissa.y >> 11u), high), vec2u(0u), biased <= 0);
}

fn wide_select(no: Wide, yes: Wide, test: bool) -> Wide {
  return Wide(select(no.mantissa, yes.mantissa, test), select(no.exponent, yes.exponent, test), select(no.sign, yes.sign, test));
}

fn wide_neg(a: Wide) -> Wide { return Wide(a.mantissa, a.exponent, a.sign ^ TOP_BIT); }
fn wide_abs(a: Wide) -> Wide { return Wide(a.mantissa, a.exponent, 0u); }
fn wide_negative(a: Wide) -> bool { return (a.sign & a.mantissa.x) != 0u; }

fn wide_add(a: Wide, b: Wide) -> Wide {
  // Two spare bits hold the carry and the sign.
  let exponent = max(a.exponent, b.exponent) + 2;
  let left = right64(a.mantissa, u32(exponent - a.exponent));
  let right = right64(b.mantissa, u32(exponent - b.exponent));
  let sum = add64(left, select(right, negate64(right), a.sign != b.sign));
  return normalised(select(sum, negate64(sum), sum.x >= TOP_BIT), exponent, a.sign ^ (sum.x & TOP_BIT));
}

fn wide_sub(a: Wide, b: Wide) -> Wide { return wide_add(a, wide_neg(b)); }
fn wide_since(a: Wide, b: Wide) -> Wide { return wide_sub(a, b); }

fn wide_less(a: Wide, b: Wide) -> bool {
  let low = select(a.mantissa.x < b.mantissa.x, a.mantissa.y < b.mantissa.y, a.mantissa.x == b.mantissa.x);
  let smaller = select(a.exponent < b.exponent, low, a.exponent == b.exponent);
  let differs = (a.exponent != b.exponent) | any(a.mantissa != b.mantissa);
  return select(wide_negative(a), differs & (smaller != wide_negative(a)), wide_negative(a) == wide_negative(b));
}
fn wide_min(a: Wide, b: Wide) -> Wide { return wide_select(b, a, wide_less(a, b)); }
fn wide_max(a: Wide, b: Wide) -> Wide { return wide_select(a, b, wide_less(a, b)); }

fn wide_mul(a: Wide, b: Wide) -> Wide {
  return topped(product64(a.mantissa, b.mantissa), a.exponent + b.exponent, a.sign ^ b.sign);
}

// A float guess g that is a little low leaves a shortfall s = 1 − a·g below 2^−19. Then 1/a = g·(1 + s + s²) to 2^−57.
fn wide_reciprocal(a: Wide) -> Wide {
  let guess = vec2u(u32(i32(0x1.ffffep52f / f32(i32((a.mantissa.x | TOP_BIT) >> 8u)))) << 2u, 0u);
  let shortfall = left64(add64(vec2u(TOP_BIT, 0u), negate64(product64(a.mantissa, guess))), 1u);
  let rough = f32(i32(right64(shortfall, 16u).y));
  let series = add64(shortfall, vec2u(0u, u32(i32(rough * rough * 0x1p-32f))));
  let mantissa = add64(guess, product64(guess, series));
  return topped(select(mantissa, vec2u(0u), a.mantissa.x == 0u), 1 - a.exponent, a.sign);
}

fn wide_div(a: Wide, b: Wide) -> Wide { return wide_mul(a, wide_reciprocal(b)); }

fn wide_mix(a: Wide, b: Wide, x: Wide) -> Wide { return wide_add(a, wide_mul(wide_sub(b, a), x)); }

// Nudged up by a part in 2^52 first, so that a whole quotient that came out a hair low keeps its value.
fn wide_floor(a: Wide) -> Wide {
  let nudged = wide_add(a, Wide(a.mantissa, a.exponent - 52, 0u));
  let dropped = u32(clamp(64 - nudged.exponent, 0, 64));
  let kept = left64(right64(nudged.mantissa, dropped), dropped);
  let toward_zero = Wide(kept, select(nudged.exponent, ZERO_EXPONENT, kept.x == 0u), nudged.sign);
  return wide_add(toward_zero, wide_of(select(0.0, -1.0, nudged.sign != 0u && any(kept != nudged.mantissa))));
}

fn wide_mod(a: Wide, b: Wide) -> Wide {
  let rest = wide_sub(a, wide_mul(wide_floor(wide_div(a, b)), b));
  return wide_select(rest, wide_of(0.0), rest.sign != b.sign || b.mantissa.x == 0u);
}

fn wide_turn(a: Wide, b: Wide) -> u32 {
  let mantissa = product64(a.mantissa, b.mantissa);
  // One bit more than a turn has, to round by.
  let shift = 40 - a.exponent - b.exponent;
  let turn = (select(right64(mantissa, u32(max(shift, 0))).y, 0u, shift < 0) + 1u) >> 1u;
  return select(turn, 0u - turn, a.sign != b.sign);
}

fn wide_spaced(count: Wide, interval: Wide, rate: Wide) -> Wide { return wide_mul(count, interval); }
