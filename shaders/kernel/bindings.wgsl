// What every generated kernel is given. In this folder, the generator fills each $mark.

// For channels, the time in two words, then the page's first slot and its number of slots. For batches, a job table.
@group(0) @binding(0) var<storage, read> job: array<vec4u>;
@group(0) @binding(1) var<storage, read_write> records: array<RecordWord>;
// A group's channels, or batches' columns.
@group(0) @binding(2) var<storage, read> data: array<u32>;
@group(0) @binding(3) var<storage, read_write> sources: array<vec2u>;

fn wide_column(at: u32) -> Wide { return wide_unpack(vec2u(data[at], data[at + 1u])); }

// The scene's tables. The last three bindings are in use only if the first can't hold them all.
@group(0) @binding(4) var<storage, read> tables: array<u32>;
@group(0) @binding(5) var<storage, read> tables1: array<u32>;
@group(0) @binding(6) var<storage, read> tables2: array<u32>;
@group(0) @binding(7) var<storage, read> tables3: array<u32>;

fn near_table_word(at: u32) -> u32 { return tables[at]; }

fn far_table_word(at: u32) -> u32 {
  let word = at % TABLE_PAGE;
  switch (at / TABLE_PAGE) {
    case 0u: { return tables[word]; }
    case 1u: { return tables1[word]; }
    case 2u: { return tables2[word]; }
    default: { return tables3[word]; }
  }
}
