// Lists the sprites that can be seen, in draw order, and writes each run's indirect draw.
// `mark` sets a bit for each, `count` gathers the bits into words, a scan ranks those, and `gather` uses the ranks.

// A rasteriser may move a corner by up to 1/32 of a pixel.
const SNAP = 0.0625;

@group(0) @binding(7) var<storage, read_write> marks: array<Marks>;

// How far a sprite reaches from its anchor in device pixels, or 0 if it can't touch the centre of any pixel.
fn reach_if_seen(slot: u32, to_pixels: mat3x2f, pixels: vec2f, ratio: vec2f, zoom: f32) -> f32 {
  var reach = materials[material_index(slot)].reach * max(abs(scaleX_of(slot)), abs(scaleY_of(slot)));
  let position = vec2f(x_of(slot), y_of(slot));
  var centre = select(to_pixels * vec3f(from_eye(slot), 1.0), (position + view.screen) * ratio, is_on_screen(slot)) - 0.5;
  // A line's length goes with the zoom, even where its width is in pixels.
  let in_pixels = max(max(ratio.x, ratio.y), select(0.0, zoom, is_line(slot)));
  reach *= select(zoom, in_pixels, is_on_screen(slot) || is_sized_in_pixels(slot));
  if (has_perspective()) {
    let placement = placement_of(slot);
    centre = placement.centre * ratio - 0.5;
    reach = materials[material_index(slot)].reach * max(length(placement.axes[0]), length(placement.axes[1])) * max(ratio.x, ratio.y);
  }
  // A mark lights every pixel that it touches, and not only those whose centres it covers.
  let margin = SNAP + select(0.0, 0.5, is_mark(material_index(slot))) + select(0.0, 0.5, snaps());
  let low = centre - reach - margin;
  let high = floor(centre + reach + margin);
  let covers = all((low <= high) & (high >= vec2f(0.0)) & (low <= pixels));
  return select(0.0, reach, covers & (alpha_of(slot) > 0.0));
}

// Runs once for each page.
fn mark_seen(thread: u32) {
  var position = first_position(thread, MARKS_A_THREAD);
  let end = min(position + 32u * MARKS_A_THREAD, order.positions);
  let pixels = view.pixels;
  let ratio = pixels / view.size;
  let to_pixels = mat3x2f(view.matrix.xy * ratio, view.matrix.zw * ratio, view.pivot * ratio);
  let zoom = view.zoom * max(ratio.x, ratio.y);
  var bit = 1u;
  var bits = 0u;
  while (position < end) {
    let at = segment_at(position);
    let segment = order.segments[at];
    // The splatting kernel marks those that it leaves to the rasteriser.
    var large = segment.splatted != 0u;
    if (large) {
      let steps = (min(end, order.segments[at + 1u].position) - position + 31u) >> 5u;
      position += 32u * steps;
      bit <<= steps;
    }
    for (let stop = min(end, order.segments[at + 1u].position); position < stop; position += 32u) {
      let slot = slot_at(position, segment) - first_slot;
      if (slot < PAGE_SLOTS) {
        let reach = reach_if_seen(slot, to_pixels, pixels, ratio, zoom);
        bits |= select(0u, bit, reach > 0.0);
        large |= reach > 0.5 * f32(SPECK);
      }
      bit += bit;
    }
    if (large && atomicLoad(&runs[segment.run].has_large) == 0u) { atomicStore(&runs[segment.run].has_large, 1u); }
  }
  marks[thread >> 2u].found[thread & 3u] = bits | select(marks[thread >> 2u].found[thread & 3u], 0u, first_slot == 0u);
}

// There is a word past the last position, so that the end of the last run has a rank too.
fn count_marks(thread: u32) {
  if (thread > order.positions >> 5u) { return; }
  let nth = thread & 7u;
  var bits = 0u;
  for (var lane = 0u; lane < 32u; lane += 4u) {
    let found = marks[thread - nth + (lane >> 2u)].found;
    let four = ((vec4u(found[0], found[1], found[2], found[3]) >> vec4u(nth)) & vec4u(1u)) << vec4u(0u, 1u, 2u, 3u);
    bits |= (four.x | four.y | four.z | four.w) << lane;
  }
  marks[thread].bits = bits;
  set_summand(thread, countOneBits(bits));
}

fn rank_of(position: u32) -> u32 {
  return sum_before(position >> 5u) + countOneBits(marks[position >> 5u].bits & ((1u << (position & 31u)) - 1u));
}

fn arrange(run: u32) {
  let first = select(rank_of(runs[max(run, 1u) - 1u].end_position), 0u, run == 0u);
  let end = rank_of(runs[run].end_position);
  set_run(run, first, end, atomicExchange(&runs[run].has_large, 0u) == 0u && end - first >= MANY_SPECKS);
}

// A thread for each word of bits, and for each run.
fn gather_marked(thread: u32) {
  if (thread < order.run_count) { arrange(thread); }
  var position = 32u * thread;
  if (position >= order.positions) { return; }
  var rank = sum_before(thread);
  var bits = marks[thread].bits;
  var bit = 1u;
  for (var at = segment_at(position); bits != 0u; at++) {
    let segment = order.segments[at];
    for (let stop = order.segments[at + 1u].position; (position < stop) & (bits != 0u); position++) {
      if ((bits & bit) != 0u) {
        visible[rank] = slot_at(position, segment) | (segment.tag << 24u);
        rank++;
      }
      bits &= ~bit;
      bit += bit;
    }
  }
}

@compute @workgroup_size(WORKGROUP)
fn mark(@builtin(global_invocation_id) id: vec3u) { mark_seen(id.x); }

@compute @workgroup_size(WORKGROUP)
fn count(@builtin(global_invocation_id) id: vec3u) { count_marks(id.x); }

@compute @workgroup_size(WORKGROUP)
fn gather(@builtin(global_invocation_id) id: vec3u) { gather_marked(id.x); }

// All of it in one workgroup, for fewer than 2,048 positions in one page.
@compute @workgroup_size(WORKGROUP)
fn cull_few(@builtin(local_invocation_index) lane: u32) {
  for (var first = 0u; first * MARKS_A_THREAD <= order.positions; first += WORKGROUP) { mark_seen(first + lane); }
  storageBarrier();
  count_marks(lane);
  storageBarrier();
  scan_block(0u, 0u, lane);
  storageBarrier();
  for (var thread = lane; thread < max(WORKGROUP, order.run_count); thread += WORKGROUP) { gather_marked(thread); }
}
