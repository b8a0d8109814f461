// Evaluates the channels of one shape, a thread for each. `data` starts with the first to run and the one to stop at.
// One of the store-*.wgsl files supplies `is_wanted` and `store`.

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (data[0] + id.x >= data[1]) { return; }
  let channel = CHANNELS_HEADER + (data[0] + id.x) * $words;
  let destination = data[channel] & TARGET_MASK;
  if (!is_wanted(destination)) { return; }
  $leaves
  $values
  store(destination, data[channel] >> MEMBER_SHIFT, $results);
}

fn slot_in_page(destination: u32) -> u32 { return (destination >> TARGET_BITS) - job[0].z; }

fn word_of(destination: u32, column: u32) -> u32 {
  let slot = slot_in_page(destination);
  return (slot >> 5u) * column_at(job[1].x, 31u) + column_at(job[1].x, column) + (slot & 31u);
}
