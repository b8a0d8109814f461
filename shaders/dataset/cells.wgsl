// Reads a dataset's tables, in which each place has `stride` numbers of 64 bits. Twin of src/dataset/place-table.ts.

fn cell_words(table: u32, place: f32, at: u32, stride: f32) -> vec2u {
  return table_pair(table + 2u * (u32(i32(place)) * u32(i32(stride)) + at));
}

fn op_cell(table: u32, place: f32, at: f32, stride: f32) -> Wide {
  return wide_unpack(cell_words(table, place, u32(i32(at)), stride));
}

// For a cell that holds a whole number from 0 to 2^20, which lies in its upper word alone.
fn op_small_cell(table: u32, place: f32, at: f32, stride: f32) -> f32 {
  let upper = cell_words(table, place, u32(i32(at)), stride).y;
  return select(bitcast<f32>((upper - 0x38000000u) << 3u), 0.0, upper == 0u);
}

// A history has HEADER numbers, and then a ring of times and values. Twin of src/dataset/history.ts.
const HISTORY_HEAD = 4.0;
const HISTORY_COUNT = 5.0;

fn history_length(stride: f32) -> i32 { return (i32(stride) - HEADER) / 2; }

// The entry that begins the last segment.
fn history_last(table: u32, place: f32, stride: f32) -> i32 {
  return min(i32(op_small_cell(table, place, HISTORY_COUNT, stride)), history_length(stride)) - 2;
}

fn history_entry(table: u32, place: f32, entry: i32, part: u32, stride: f32) -> vec2u {
  let length = history_length(stride);
  let ahead = i32(op_small_cell(table, place, HISTORY_HEAD, stride)) + entry;
  return cell_words(table, place, u32(HEADER) + 2u * u32(select(ahead, ahead - length, ahead >= length)) + part, stride);
}

fn op_history_seek(table: u32, time: Wide, place: f32, stride: f32) -> f32 {
  let wanted = in_order(wide_pack(time));
  var low = 0;
  var high = history_last(table, place, stride);
  while (low < high) {
    let middle = (low + high + 1) >> 1u;
    if (is_at_most(in_order(history_entry(table, place, middle, 0u, stride)), wanted)) { low = middle; } else { high = middle - 1; }
  }
  return f32(low);
}

fn history_moves(table: u32, place: f32, entry: i32, stride: f32) -> bool {
  return any(history_entry(table, place, entry, 1u, stride) != history_entry(table, place, entry + 1, 1u, stride));
}

fn op_history_guide(table: u32, start: f32, place: f32, stride: f32) -> f32 {
  let last = history_last(table, place, stride);
  for (var entry = min(i32(start), last); entry >= 0; entry--) {
    if (history_moves(table, place, entry, stride)) { return f32(entry); }
  }
  if (i32(op_small_cell(table, place, HISTORY_COUNT, stride)) > history_length(stride)) { return -2.0; }
  for (var entry = i32(start) + 1; entry <= last; entry++) {
    if (history_moves(table, place, entry, stride)) { return f32(entry); }
  }
  return start;
}
