// The list of visible sprites, and the stretches of it that are drawn with one call each.

struct Run {
  // The arguments of its draw.
  index_count: u32, instance_count: u32, first_index: u32, base_vertex: u32, first_instance: u32,
  // Its stretch of `visible`.
  first: u32, end: u32,
  // From the CPU: where it ends in the order.
  end_position: u32,
  has_large: atomic<u32>,
}

// Slots, each with a tag in its top byte. From its end backwards come the runs' stretches again, for a vertex stage
// that may be allowed no further buffer.
@group(0) @binding(9) var<storage, read_write> visible: array<u32>;
@group(0) @binding(10) var<storage, read_write> runs: array<Run>;

fn set_run(run: u32, first: u32, end: u32, specks: bool) {
  runs[run].index_count = select(6u, 3u, specks) * min(end - first, QUADS);
  runs[run].first_index = select(0u, 6u * QUADS, specks);
  runs[run].instance_count = (end - first + QUADS - 1u) / QUADS;
  runs[run].first = first;
  runs[run].end = end;
  visible[arrayLength(&visible) - 2u * run - 2u] = first;
  visible[arrayLength(&visible) - 2u * run - 1u] = end;
}
