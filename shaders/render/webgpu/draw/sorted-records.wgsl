// What a sort reads from each page of records: its keys before, and if there are several pages, the records after.

@group(0) @binding(2) var<storage, read> culled: array<u32, 7>;
@group(0) @binding(3) var<storage, read> slots: array<u32>;
@group(0) @binding(4) var<uniform> first_slot: u32;
// The keys, or a page of records in draw order.
@group(0) @binding(5) var<storage, read_write> words: array<u32>;
// Where that page starts in the list.
@group(0) @binding(6) var<uniform> first_entry: u32;
@group(0) @binding(1) var<storage, read> records: array<u32>;

fn slot_in_page(entry: u32) -> u32 { return (slots[entry] & 0xffffffu) - first_slot; }

@compute @workgroup_size(WORKGROUP)
fn make_keys(@builtin(global_invocation_id) id: vec3u) {
  let first = first_position(id.x, SHARE);
  for (var entry = first; entry < min(first + 32u * SHARE, culled[6]); entry += 32u) {
    let slot = slot_in_page(entry);
    if (slot < PAGE_SLOTS) { words[entry] = depth_of(z_of(slot)); }
  }
}

@compute @workgroup_size(WORKGROUP)
fn copy(@builtin(global_invocation_id) id: vec3u) {
  let first = first_position(id.x, SHARE);
  for (var at = first; at < min(first + 32u * SHARE, PAGE_SLOTS) && first_entry + at < culled[6]; at += 32u) {
    let slot = slot_in_page(first_entry + at);
    if (slot >= PAGE_SLOTS) { continue; }
    for (var word = 0u; word < BLOCK * WIDTH; word += BLOCK) { words[record_at(at) + word] = records[record_at(slot) + word]; }
  }
}
