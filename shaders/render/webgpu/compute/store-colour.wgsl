// For channels that write bytes of the colour. Another thread may be writing another byte of the same word.

alias RecordWord = atomic<u32>;

fn is_wanted(destination: u32) -> bool { return slot_in_page(destination) < job[0].w; }

fn store(destination: u32, members: u32, values: vec4f) {
  let word = word_of(destination, COLOUR);
  let shift = 8u * ((destination & PROPERTY_MASK) - COLOUR);
  // The product moves each member's bit to its own byte.
  let mask = (((members * 0x204081u) & 0x1010101u) * 0xffu) << shift;
  atomicAnd(&records[word], ~mask);
  atomicOr(&records[word], (pack4x8unorm(values) << shift) & mask);
  if (mask >= 0x1000000u && has_column(job[1].x, ALPHA)) {
    atomicStore(&records[word + BLOCK], bitcast<u32>(values[3u - (shift >> 3u)]));
  }
}
