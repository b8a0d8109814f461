// Lists the sprites that can be seen, in draw order, and writes each run's indirect draw.
// `mark` sets a bit for each, `count` ranks the words of bits, and `gather` and `arrange` use the ranks.

// A draw's five arguments, its stretch of `visible`, and (from the CPU) the position at which the run ends.
struct Run { index_count: u32, instance_count: u32, first_index: u32, base_vertex: u32, first_instance: u32, first: u32, end: u32, end_position: u32 }

// For 32 positions: which are seen, and how many before them are.
struct Marks { bits: atomic<u32>, rank: u32 }

@group(0) @binding(6) var<storage, read_write> marks: array<Marks>;
@group(0) @binding(7) var<storage, read_write> visible: array<u32>;
@group(0) @binding(8) var<storage, read_write> runs: array<Run>;

fn can_be_seen(slot: u32) -> bool {
  let scale = max(abs(records[slot].scaleX), abs(records[slot].scaleY));
  let reach = looks[look_of(slot)].reach * scale * view.zoom;
  let from_middle = abs(centre_of(slot) - 0.5 * view.size);
  return reach > 0.0 && (records[slot].colour >> 24u) != 0u && all(from_middle <= 0.5 * view.size + reach);
}

@compute @workgroup_size(WORKGROUP)
fn mark(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= order.positions) { return; }
  let slot = slot_at(id.x, segment_at(id.x));
  if (slot != NO_SLOT && can_be_seen(slot)) { atomicOr(&marks[id.x >> 5u].bits, 1u << (id.x & 31u)); }
}

var<workgroup> totals: array<u32, WORKGROUP>;

// One workgroup. There is a word past the last position, so that the end of the last run has a rank too.
@compute @workgroup_size(WORKGROUP)
fn count(@builtin(local_invocation_index) lane: u32) {
  let words = (order.positions >> 5u) + 1u;
  let share = (words + WORKGROUP - 1u) / WORKGROUP;
  let end = min((lane + 1u) * share, words);
  var total = 0u;
  for (var word = lane * share; word < end; word++) { total += countOneBits(atomicLoad(&marks[word].bits)); }
  totals[lane] = total;
  workgroupBarrier();
  var rank = 0u;
  for (var earlier = 0u; earlier < lane; earlier++) { rank += totals[earlier]; }
  for (var word = lane * share; word < end; word++) {
    marks[word].rank = rank;
    rank += countOneBits(atomicLoad(&marks[word].bits));
  }
}

fn rank_of(position: u32) -> u32 {
  return marks[position >> 5u].rank + countOneBits(atomicLoad(&marks[position >> 5u].bits) & ((1u << (position & 31u)) - 1u));
}

fn arrange(run: u32) {
  let first = select(rank_of(runs[max(run, 1u) - 1u].end_position), 0u, run == 0u);
  let end = rank_of(runs[run].end_position);
  runs[run].index_count = 6u * min(end - first, QUADS);
  runs[run].instance_count = (end - first + QUADS - 1u) / QUADS;
  runs[run].first = first;
  runs[run].end = end;
}

// A thread for each word of bits, and for each run.
@compute @workgroup_size(WORKGROUP)
fn gather(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < order.run_count) { arrange(id.x); }
  if (32u * id.x >= order.positions) { return; }
  var rank = marks[id.x].rank;
  for (var bits = atomicLoad(&marks[id.x].bits); bits != 0u; bits &= bits - 1u) {
    let position = 32u * id.x + firstTrailingBit(bits);
    visible[rank] = slot_at(position, segment_at(position));
    rank++;
  }
}
