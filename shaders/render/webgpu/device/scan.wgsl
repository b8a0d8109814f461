// Scans one level of sums.wgsl.

override level = 0u;

@compute @workgroup_size(WORKGROUP)
fn scan(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) { scan_block(level, group.x, lane); }
