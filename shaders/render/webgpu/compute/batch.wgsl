// Evaluates the batches of one shape. job[0] has where the tiles begin, the logarithm of their lanes, their number and the columns.
// A tile is its job's place, then the first of its sprites and the one to stop at.

alias RecordWord = u32;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let lanes = 1u << job[0].y;
  let lane = id.x & (lanes - 1u);
  if ((id.x >> job[0].y) >= job[0].z) { return; }
  let tile = job[job[0].x + (id.x >> job[0].y)];
  $leaves
  let columns = job[0].w;
  let block_words = column_at(columns, 31u);
  $offsets
  let slot = job[tile.x].x;
  let first = job[tile.x].y;
  // A thread's sprites lie a tile's lanes apart, so that reads coalesce.
  var item = tile.y + lane;
  if (item >= tile.z) { return; }
  loop {
    let record = ((slot + item) >> 5u) * block_words + ((slot + item) & 31u);
    let index = first + item;
    $values
    $stores
    item += lanes;
    if (item >= tile.z) { break; }
  }
}
