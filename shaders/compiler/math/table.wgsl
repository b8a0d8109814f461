// Numbers that an anim looks up. Twin of src/compiler/math/table.ts. A table is known by the address of its first word.

fn table_pair(at: u32) -> vec2u { return vec2u(table_word(at), table_word(at + 1u)); }

fn op_field(table: u32, row: f32, field: u32) -> Wide { return wide_unpack(table_pair(table + 2u * (u32(row) + field))); }

fn op_element(table: u32, row: f32, field: u32) -> f32 { return bitcast<f32>(table_word(table + u32(row) + field)); }

// A 64-bit float's words, changed so that they rise with it. Both zeros are one.
fn in_order(words: vec2u) -> vec2u {
  return select(vec2u(words.x, words.y | TOP_BIT), ~words, words.y > TOP_BIT || (words.y == TOP_BIT && words.x != 0u));
}

fn is_at_most(a: vec2u, b: vec2u) -> bool { return (a.y < b.y) | ((a.y == b.y) & (a.x <= b.x)); }

fn op_seek(table: u32, time: Wide) -> f32 {
  let stride = u32(wide_narrow(op_field(table, 0.0, 1u)));
  let wanted = in_order(wide_pack(time));
  var low = 0u;
  var high = max(u32(wide_narrow(op_field(table, 0.0, 0u))), 1u) - 1u;
  while (low < high) {
    let middle = (low + high) >> 1u;
    if (is_at_most(in_order(table_pair(table + 4u + 2u * middle * stride)), wanted)) { low = middle + 1u; } else { high = middle; }
  }
  return f32(2u + low * stride);
}
