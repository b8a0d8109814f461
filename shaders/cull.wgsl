// Lists the sprites that can be seen, in draw order, and writes each run's indirect draw.
// `mark` sets a bit for each, `count` ranks the words of bits, and `gather` and `arrange` use the ranks.

struct Run {
  // The arguments of its draw.
  index_count: u32, instance_count: u32, first_index: u32, base_vertex: u32, first_instance: u32,
  // Its stretch of `visible`.
  first: u32, end: u32,
  // From the CPU: where it ends in the order.
  end_position: u32,
  has_large: atomic<u32>,
}

// A run of many sprites, none more than this many device pixels across, is drawn with one triangle each.
// Specks cost a GPU far more in triangles than in pixels.
const SPECK = 6.0;

// A rasteriser may move a corner by up to 1/32 of a pixel.
const SNAP = 0.0625;

// For 32 positions: which are seen, and how many before them are. `count` moves `found` to `bits`, leaving it clear.
struct Marks { found: atomic<u32>, bits: u32, rank: u32 }

@group(0) @binding(6) var<storage, read_write> marks: array<Marks>;
@group(0) @binding(7) var<storage, read_write> visible: array<u32>;
@group(0) @binding(8) var<storage, read_write> runs: array<Run>;

// How far a sprite reaches from its anchor in device pixels, or 0 if it can't touch the centre of any pixel.
fn reach_if_seen(slot: u32, to_pixels: mat3x2f, pixels: vec2f, zoom: f32) -> f32 {
  let reach = materials[material_of(slot)].reach * max(abs(records[slot].scaleX), abs(records[slot].scaleY)) * zoom;
  let centre = to_pixels * vec3f(records[slot].x - view.eye.x, records[slot].y - view.eye.y, 1.0) - 0.5;
  let low = centre - reach - SNAP;
  let high = floor(centre + reach + SNAP);
  let covers = all((low <= high) & (high >= vec2f(0.0)) & (low <= pixels));
  return select(0.0, reach, covers & (records[slot].colour >= 0x1000000u));
}

@compute @workgroup_size(WORKGROUP)
fn mark(@builtin(global_invocation_id) id: vec3u) {
  var position = MARKS_A_THREAD * id.x;
  let end = min(position + MARKS_A_THREAD, order.positions);
  if (position >= end) { return; }
  let pixels = view.pixels;
  let ratio = pixels / view.size;
  let to_pixels = mat3x2f(view.matrix.xy * ratio, view.matrix.zw * ratio, view.pivot * ratio);
  let zoom = view.zoom * max(ratio.x, ratio.y);
  var bit = 1u << (position & 31u);
  var bits = 0u;
  for (var at = segment_at(position); position < end; at++) {
    let segment = order.segments[at];
    var large = false;
    for (let stop = min(end, order.segments[at + 1u].position); position < stop; position++) {
      let slot = slot_at(position, segment);
      let reach = reach_if_seen(select(slot, 0u, slot == NO_SLOT), to_pixels, pixels, zoom);
      let seen = (reach > 0.0) & (slot != NO_SLOT);
      bits |= select(0u, bit, seen);
      large |= seen & (reach > 0.5 * SPECK);
      bit += bit;
    }
    if (large && atomicLoad(&runs[segment.run].has_large) == 0u) { atomicStore(&runs[segment.run].has_large, 1u); }
  }
  if (bits != 0u) { atomicOr(&marks[(MARKS_A_THREAD * id.x) >> 5u].found, bits); }
}

var<workgroup> totals: array<u32, WORKGROUP>;

// One workgroup. There is a word past the last position, so that the end of the last run has a rank too.
@compute @workgroup_size(WORKGROUP)
fn count(@builtin(local_invocation_index) lane: u32) {
  let words = (order.positions >> 5u) + 1u;
  let share = (words + WORKGROUP - 1u) / WORKGROUP;
  let end = min((lane + 1u) * share, words);
  var total = 0u;
  for (var word = lane * share; word < end; word++) {
    let bits = atomicExchange(&marks[word].found, 0u);
    marks[word].bits = bits;
    total += countOneBits(bits);
  }
  totals[lane] = total;
  workgroupBarrier();
  var rank = 0u;
  for (var earlier = 0u; earlier < lane; earlier++) { rank += totals[earlier]; }
  for (var word = lane * share; word < end; word++) {
    marks[word].rank = rank;
    rank += countOneBits(marks[word].bits);
  }
}

fn rank_of(position: u32) -> u32 {
  return marks[position >> 5u].rank + countOneBits(marks[position >> 5u].bits & ((1u << (position & 31u)) - 1u));
}

fn arrange(run: u32) {
  let first = select(rank_of(runs[max(run, 1u) - 1u].end_position), 0u, run == 0u);
  let end = rank_of(runs[run].end_position);
  let specks = atomicExchange(&runs[run].has_large, 0u) == 0u && end - first >= MANY_SPECKS;
  runs[run].index_count = select(6u, 3u, specks) * min(end - first, QUADS);
  runs[run].first_index = select(0u, 6u * QUADS, specks);
  runs[run].instance_count = (end - first + QUADS - 1u) / QUADS;
  runs[run].first = first;
  runs[run].end = end;
}

// A thread for each word of bits, and for each run.
@compute @workgroup_size(WORKGROUP)
fn gather(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < order.run_count) { arrange(id.x); }
  var position = 32u * id.x;
  if (position >= order.positions) { return; }
  var rank = marks[id.x].rank;
  var bits = marks[id.x].bits;
  var bit = 1u;
  for (var at = segment_at(position); bits != 0u; at++) {
    let segment = order.segments[at];
    for (let stop = order.segments[at + 1u].position; (position < stop) & (bits != 0u); position++) {
      if ((bits & bit) != 0u) {
        visible[rank] = slot_at(position, segment);
        rank++;
      }
      bits &= ~bit;
      bit += bit;
    }
  }
}
