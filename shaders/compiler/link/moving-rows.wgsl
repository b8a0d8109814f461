// The nearest rows of a table in which its value moves, or -1. Twin of src/compiler/link/moving-rows.ts.

fn op_moving_behind(table: u32, row: f32) -> f32 {
  let at = u32(max(row, 0.0));
  let bits = table_word(table + 3u * (at >> 5u)) & (0xffffffffu >> (31u - (at & 31u)));
  return f32(i32(select((at & ~31u) + firstLeadingBit(bits), table_word(table + 3u * (at >> 5u) + 1u), bits == 0u)));
}

fn op_moving_ahead(table: u32, row: f32) -> f32 {
  let at = u32(max(row, 0.0));
  let bits = table_word(table + 3u * (at >> 5u)) & (0xffffffffu << (at & 31u));
  return f32(i32(select((at & ~31u) + firstTrailingBit(bits), table_word(table + 3u * (at >> 5u) + 2u), bits == 0u)));
}
