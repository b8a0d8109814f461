// Rows of 64-bit floats that an anim looks up by time. Twin of src/math/table.ts.

@group(0) @binding(4) var<storage, read> tables: array<vec2u>;

fn table_field(table: f32, row: f32, field: u32) -> Wide {
  return wide_unpack(tables[u32(table) + u32(row) + field]);
}

fn table_seek(table: f32, time: Wide) -> f32 {
  let stride = u32(wide_narrow(table_field(table, 0.0, 1u)));
  var low = 0u;
  var high = max(u32(wide_narrow(table_field(table, 0.0, 0u))), 1u) - 1u;
  while (low < high) {
    let middle = (low + high) >> 1u;
    if (wide_less(time, table_field(table, 2.0, middle * stride))) { high = middle; } else { low = middle + 1u; }
  }
  return f32(2u + low * stride);
}
