// Fills computed tables, as far as they lie in one page, from columns of floats. Twin of `valueAt` and `changeAt` in cpu-stepper.ts.

// Number i is at `first` + i × `stride` in the states, and goes to `to` + i in the page, which may be before its start.
struct Output { first: u32, stride: u32, to: u32, is_change: u32 }
// `ages` is where a state's last column begins. `held` states are of consecutive steps.
struct Job { count: u32, outputs: u32, ages: u32, held: u32, share: f32, page_words: u32, list: array<Output> }

const JUMPED = 0x1000000u;

@group(0) @binding(0) var<storage, read> job: Job;
@group(0) @binding(1) var<storage, read> newest: array<u32>;
@group(0) @binding(2) var<storage, read> previous: array<u32>;
@group(0) @binding(3) var<storage, read> oldest: array<u32>;
@group(0) @binding(4) var<storage, read_write> page: array<f32>;

fn change_at(index: u32, at: u32) -> f32 {
  if (job.held < 2u) { return 0.0; }
  if (newest[job.ages + index] < JUMPED) { return bitcast<f32>(newest[at]) - bitcast<f32>(previous[at]); }
  if (job.held < 3u || previous[job.ages + index] >= JUMPED) { return 0.0; }
  return bitcast<f32>(previous[at]) - bitcast<f32>(oldest[at]);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let first = group.x * WORKGROUP * PARTICLES_A_THREAD + lane;
  let end = min(job.count, (group.x + 1u) * WORKGROUP * PARTICLES_A_THREAD);
  let share = job.share;
  let ages = job.ages;
  let page_words = job.page_words;
  for (var nth = 0u; nth < job.outputs; nth++) {
    let output = job.list[nth];
    if (output.is_change != 0u) {
      for (var index = first; index < end; index += WORKGROUP) {
        if (output.to + index < page_words) { page[output.to + index] = clamp(change_at(index, output.first + index), -3.4e38, 3.4e38); }
      }
      continue;
    }
    for (var index = first; index < end; index += WORKGROUP) {
      let at = output.first + index * output.stride;
      var value = bitcast<f32>(newest[at]);
      if (share < 1.0 && newest[ages + index] < JUMPED) { value = bitcast<f32>(previous[at]) * (1.0 - share) + value * share; }
      if (output.to + index < page_words) { page[output.to + index] = value; }
    }
  }
}
