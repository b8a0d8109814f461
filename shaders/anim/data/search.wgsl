// `search` of src/compiler/math/table.ts, in a table of 64-bit floats and in one of 32.

fn op_search_fields(table: u32, value: Wide, first: f32, last: f32) -> f32 {
  let wanted = in_order(wide_pack(value));
  var low = i32(first);
  var high = i32(last);
  while (low < high) {
    let middle = (low + high + 1) >> 1u;
    if (is_at_most(in_order(table_pair(table + 2u * u32(middle))), wanted)) { low = middle; } else { high = middle - 1; }
  }
  return f32(low);
}

fn op_search_elements(table: u32, value: Wide, first: f32, last: f32) -> f32 {
  let rounded = wide_narrow(value);
  let exact = !wide_less(value, wide_of(rounded));
  var low = i32(first);
  var high = i32(last);
  while (low < high) {
    let middle = (low + high + 1) >> 1u;
    let key = bitcast<f32>(table_word(table + u32(middle)));
    if ((key < rounded) | (exact & (key == rounded))) { low = middle; } else { high = middle - 1; }
  }
  return f32(low);
}
