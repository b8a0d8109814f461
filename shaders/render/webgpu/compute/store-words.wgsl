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
