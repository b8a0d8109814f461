// Evaluates the channels of one shape, a thread for each. `data` starts with the first to run and the one to stop at.
// One of the store-*.wgsl files supplies `is_wanted` and `store`.

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (data[0] + id.x >= data[1]) { return; }
  let channel = CHANNELS_HEADER + (data[0] + id.x) * 6u;
  let destination = data[channel] & TARGET_MASK;
  if (!is_wanted(destination)) { return; }
  let v0 = bitcast<f32>(data[channel + 1u]);
  let v2 = bitcast<f32>(data[channel + 2u]);
  let v5 = wide_unpack(vec2u(data[channel + 3u], data[channel + 4u]));
  let v9 = bitcast<f32>(data[channel + 5u]);
  let v1 = v0;
  let v3 = v2;
  let v4 = wide_unpack(job[0].xy);
  let v6 = v5;
  let v7 = wide_since(v4, v6);
  let v8 = wide_narrow(v7);
  let v10 = v9;
  let v11 = op_progress(v8, v10);
  let v12 = op_mix(v1, v3, v11);
  store(destination, data[channel] >> MEMBER_SHIFT, vec4f(v12, 0.0, 0.0, 0.0));
}

fn slot_in_page(destination: u32) -> u32 { return (destination >> TARGET_BITS) - job[0].z; }

fn word_of(destination: u32, column: u32) -> u32 {
  let slot = slot_in_page(destination);
  return (slot >> 5u) * column_at(job[1].x, 31u) + column_at(job[1].x, column) + (slot & 31u);
}
// For channels whose properties have a word each. `members` has a bit for each of the tuple that is still written.

alias RecordWord = u32;

fn is_wanted(destination: u32) -> bool { return slot_in_page(destination) < job[0].w; }

fn store(destination: u32, members: u32, values: vec4f) {
  let property = destination & PROPERTY_MASK;
  if (!has_column(job[1].x, property)) { return; }
  let word = word_of(destination, property);
  // No swizzle of such properties is longer than two.
  if ((members & 1u) != 0u) { records[word] = bitcast<u32>(values.x); }
  if ((members & 2u) != 0u) { records[word + BLOCK] = bitcast<u32>(values.y); }
  // Far from the origin, the other two values are what those have lost.
  if (!has_column(job[1].x, LOWS + property)) { return; }
  let low = word_of(destination, LOWS + property);
  if ((members & 1u) != 0u) { records[low] = bitcast<u32>(values.z); }
  if ((members & 2u) != 0u) { records[low + BLOCK] = bitcast<u32>(values.w); }
}
