// What every generated kernel is given. In this folder, the generator fills each $mark.

// For channels, the time in two words, then the page's first slot and its number of slots. For batches, a job table.
@group(0) @binding(0) var<storage, read> job: array<vec4u>;
@group(0) @binding(1) var<storage, read_write> records: array<RecordWord>;
// A group's channels, or batches' columns.
@group(0) @binding(2) var<storage, read> data: array<u32>;
@group(0) @binding(3) var<storage, read_write> sources: array<vec2u>;

fn wide_column(at: u32) -> Wide { return wide_unpack(vec2u(data[at], data[at + 1u])); }
