// Writes scattered words, or single bytes of them, that the CPU has listed. A thread takes one run.

// `list` has two words for each run, and then the values. The first word is the index of the run's first target times 8,
// plus the byte to write or else WHOLE_WORD. The second is where its values begin times 64, plus their number.
struct Patches { runs: u32, list: array<u32> }

const WHOLE_WORD = 4u;

@group(0) @binding(0) var<storage, read> patches: Patches;
@group(0) @binding(1) var<storage, read_write> words: array<atomic<u32>>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= patches.runs) { return; }
  let place = patches.list[2u * id.x];
  let values = patches.list[2u * id.x + 1u];
  let first = 2u * patches.runs + (values >> 6u);
  let byte = place & 7u;
  var word = place >> 3u;
  for (var at = first; at < first + (values & 63u); at++) {
    if (byte == WHOLE_WORD) {
      atomicStore(&words[word], patches.list[at]);
    } else {
      // Other bytes of the same word may be written at the same time.
      atomicAnd(&words[word], ~(0xffu << (8u * byte)));
      atomicOr(&words[word], patches.list[at] << (8u * byte));
    }
    word++;
  }
}
