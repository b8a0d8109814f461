// Cuts a sorted list into runs. The CPU does not know the order, so it records a draw for each kind of run in turn,
// round after round. A sprite's tag is its kind, and a new round starts wherever the tag falls.

struct Plan { kinds: u32, rounds: u32, parts: u32, part_size: u32, copied: u32 }

@group(0) @binding(0) var<storage, read> culled: array<u32, 7>;
@group(0) @binding(1) var<uniform> plan: Plan;

fn kind_at(entry: u32) -> u32 { return visible[entry] >> 24u; }

fn falls_at(entry: u32) -> u32 { return u32(kind_at(entry) < kind_at(max(entry, 1u) - 1u)); }

fn count_falls(thread: u32) {
  if (thread >= sums.counts.x) { return; }
  var falls = 0u;
  for (var entry = SHARE * thread; entry < min(SHARE * thread + SHARE, culled[6]); entry++) { falls += falls_at(entry); }
  set_summand(thread, falls);
  for (var run = thread; run < plan.parts * plan.rounds * plan.kinds; run += sums.counts.x) { set_run(run, 0u, 0u, false); }
}

// Each part of the list has rounds of its own.
fn cut_runs(thread: u32) {
  let end = min(SHARE * thread + SHARE, culled[6]);
  if (SHARE * thread >= end) { return; }
  let part = SHARE * thread / plan.part_size;
  var round = part * plan.rounds + sum_before(thread) - sum_before(part * plan.part_size / SHARE);
  for (var entry = SHARE * thread; entry < end; entry++) {
    round += falls_at(entry);
    let kind = kind_at(entry);
    let run = round * plan.kinds + kind;
    if (entry % plan.part_size == 0u || kind_at(entry - 1u) != kind) { runs[run].first = entry; }
    if ((entry + 1u) % plan.part_size == 0u || entry + 1u == culled[6] || kind_at(entry + 1u) != kind) { runs[run].end = entry + 1u; }
  }
}

fn arrange_runs(thread: u32) {
  // The cull's run starts at the triangles' indices if all its sprites are specks.
  let specks = culled[2] != 0u && plan.kinds == 1u;
  for (var run = thread; run < plan.parts * plan.rounds * plan.kinds && thread < sums.counts.x; run += sums.counts.x) {
    set_run(run, runs[run].first, runs[run].end, specks);
  }
  // Records that have been copied into draw order are found by their place in it.
  if (plan.copied != 0u) {
    for (var entry = SHARE * thread; entry < min(SHARE * thread + SHARE, culled[6]); entry++) { visible[entry] = entry; }
  }
}

@compute @workgroup_size(WORKGROUP)
fn count(@builtin(global_invocation_id) id: vec3u) { count_falls(id.x); }

@compute @workgroup_size(WORKGROUP)
fn cut(@builtin(global_invocation_id) id: vec3u) { cut_runs(id.x); }

@compute @workgroup_size(WORKGROUP)
fn arrange(@builtin(global_invocation_id) id: vec3u) { arrange_runs(id.x); }

// All of it in one workgroup, for a short list.
@compute @workgroup_size(WORKGROUP)
fn cut_few(@builtin(local_invocation_index) lane: u32) {
  count_falls(lane);
  storageBarrier();
  scan_block(0u, 0u, lane);
  storageBarrier();
  cut_runs(lane);
  storageBarrier();
  arrange_runs(lane);
}
