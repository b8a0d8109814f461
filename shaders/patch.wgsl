// Writes scattered words, or single bytes of them, that the CPU has listed.

// `place` is a word's index times 8, plus the byte to write or else WHOLE_WORD.
struct Patch { place: u32, bits: u32 }
struct Patches { count: u32, padding: u32, list: array<Patch> }

const WHOLE_WORD = 4u;

@group(0) @binding(0) var<storage, read> patches: Patches;
@group(0) @binding(1) var<storage, read_write> words: array<atomic<u32>>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= patches.count) { return; }
  let entry = patches.list[id.x];
  let byte = entry.place & 7u;
  let shift = 8u * (byte & 3u);
  // Other bytes of the same word may be written at the same time.
  atomicAnd(&words[entry.place >> 3u], select(~(0xffu << shift), 0u, byte == WHOLE_WORD));
  atomicOr(&words[entry.place >> 3u], entry.bits << shift);
}
