// What every generated kernel has. The generator adds the type `RecordWord` and the entry point.

// The time and the page for a group of channels, or a table of batches.
@group(0) @binding(0) var<storage, read> job: array<vec4u>;
@group(0) @binding(1) var<storage, read_write> records: array<RecordWord>;
// A group's channels, or batches' columns.
@group(0) @binding(2) var<storage, read> data: array<u32>;
@group(0) @binding(3) var<storage, read_write> sources: array<vec2u>;

fn wide_column(at: u32) -> Wide { return wide_unpack(vec2u(data[at], data[at + 1u])); }
