// What every generated kernel has. The generator adds `job`, the type `RecordWord`, and the entry point.

@group(0) @binding(1) var<storage, read_write> records: array<RecordWord>;
// A group's rows, or a block's columns.
@group(0) @binding(2) var<storage, read> data: array<u32>;
@group(0) @binding(3) var<storage, read_write> cells: array<vec2u>;

fn wide_column(at: u32) -> Wide { return wide_unpack(vec2u(data[at], data[at + 1u])); }
