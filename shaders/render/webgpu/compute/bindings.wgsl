// What every generated kernel is given. In this folder, the generator fills each $mark.

// For channels, the time in two words, the page's first slot, its number of slots and the records' columns. For batches, a job group.
@group(0) @binding(0) var<storage, read> job: array<vec4u>;
@group(0) @binding(1) var<storage, read_write> records: array<RecordWord>;
// A group's channels, or batches' columns.
@group(0) @binding(2) var<storage, read> data: array<u32>;
@group(0) @binding(3) var<storage, read_write> sources: array<vec2u>;

// record-layout.ts says how records lie. `columns` has a bit for each column that they have.
fn has_column(columns: u32, column: u32) -> bool { return (columns & (1u << column)) != 0u; }
fn column_at(columns: u32, column: u32) -> u32 { return BLOCK * countOneBits(columns & ((1u << column) - 1u)); }

fn wide_column(at: u32) -> Wide { return wide_unpack(vec2u(data[at], data[at + 1u])); }

// The scene's tables. The last three bindings are in use only if the first can't hold them all.
@group(0) @binding(4) var<storage, read> tables: array<u32>;
@group(0) @binding(5) var<storage, read> tables1: array<u32>;
@group(0) @binding(6) var<storage, read> tables2: array<u32>;
@group(0) @binding(7) var<storage, read> tables3: array<u32>;

fn near_table_word(at: u32) -> u32 { return tables[at]; }

// It has no branch, since a kernel may have it in dozens of places. So it reads all four, each within its length:
// WGSL allows a read past a buffer's end to stop the thread.
fn far_table_word(at: u32) -> u32 {
  let lengths = vec4u(arrayLength(&tables), arrayLength(&tables1), arrayLength(&tables2), arrayLength(&tables3));
  let word = min(vec4u(at % TABLE_PAGE), lengths - 1u);
  let lower = select(tables1[word.y], tables[word.x], at < TABLE_PAGE);
  return select(select(tables3[word.w], tables2[word.z], at < 3u * TABLE_PAGE), lower, at < 2u * TABLE_PAGE);
}
