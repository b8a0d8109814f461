// Takes steps of a simulation, a particle at a time, in registers. `data` is the state before, and `records` the state after.
// job[0] has the particles, the steps (one at least), and the vectors in a step's row of numbers. The rows follow.

alias RecordWord = u32;

const JUMPED = 0x1000000u;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let count = job[0].x;
  let stride = job[0].z;
  let last_row = 1u + job[0].y * stride;
  var row = 1u;
  $fixed
  let end = min(count, (group.x + 1u) * WORKGROUP * PARTICLES_A_THREAD);
  var index = group.x * WORKGROUP * PARTICLES_A_THREAD + lane;
  if (index >= end) { return; }
  loop {
    $loads
    var age = data[$names * count + index];
    row = 1u;
    // Most often there is one step, and a software GPU would run the body twice if the test came first.
    loop {
      age &= JUMPED - 1u;
      $changing
      $values
      $assignments
      age = select(min(age + 1u, JUMPED - 1u) | select(0u, JUMPED, $jumps > 0.0), JUMPED, $restarts > 0.0);
      row += stride;
      if (row >= last_row) { break; }
    }
    $stores
    records[$names * count + index] = age;
    index += WORKGROUP;
    if (index >= end) { break; }
  }
}
