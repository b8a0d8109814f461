// Merges the sorted stretches of a long list in pairs, from one pair of buffers into another.

@group(0) @binding(0) var<storage, read> culled: array<u32, 7>;
@group(0) @binding(1) var<storage, read> keys: array<u32>;
@group(0) @binding(2) var<storage, read> slots: array<u32>;
@group(0) @binding(3) var<storage, read_write> merged_keys: array<u32>;
@group(0) @binding(4) var<storage, read_write> merged_slots: array<u32>;
@group(0) @binding(5) var<uniform> stretch: u32;

fn key_at(at: u32) -> u32 { return keys[at]; }

fn move_entry(key: u32, old: u32, at: u32) {
  merged_keys[at] = key;
  merged_slots[at] = slots[old];
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (SHARE * id.x < culled[6]) { merge(SHARE * id.x, SHARE, stretch, culled[6]); }
}
