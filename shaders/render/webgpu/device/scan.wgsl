// Scans one level of sums.wgsl, a thread for each block.

override level = 0u;

@compute @workgroup_size(WORKGROUP)
fn scan(@builtin(global_invocation_id) id: vec3u) {
  let start = sums.starts[level];
  let count = sums.counts[level];
  if (64u * id.x >= count) { return; }
  let end = start + min(64u * id.x + 64u, count);
  var total = 0u;
  for (var at = start + 64u * id.x; at < end; at++) {
    let value = sums.values[at];
    sums.values[at] = total;
    total += value;
  }
  if (count > 64u) { sums.values[start + count + id.x] = total; }
}
