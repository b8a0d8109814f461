// Evaluates the batches of one shape. job[0] has where the tiles begin, the logarithm of their lanes, their number and the columns.
// A tile is its job's place, then the first of its sprites and the one to stop at.

alias RecordWord = u32;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let lanes = 1u << job[0].y;
  let lane = id.x & (lanes - 1u);
  if ((id.x >> job[0].y) >= job[0].z) { return; }
  let tile = job[job[0].x + (id.x >> job[0].y)];
  let v0 = bitcast<f32>(job[tile.x + 0u].z);
  let v4 = bitcast<f32>(job[tile.x + 0u].w);
  let v6 = bitcast<f32>(job[tile.x + 1u].x);
  let v8 = bitcast<f32>(job[tile.x + 1u].y);
  let v10 = bitcast<f32>(job[tile.x + 1u].z);
  let v13 = bitcast<f32>(job[tile.x + 1u].w);
  let columns = job[0].w;
  let block_words = column_at(columns, 31u);
  let at0 = column_at(columns, 0u);
  let slot = job[tile.x].x;
  let first = job[tile.x].y;
  // A thread's sprites lie a tile's lanes apart, so that reads coalesce.
  var item = tile.y + lane;
  if (item >= tile.z) { return; }
  loop {
    let record = ((slot + item) >> 5u) * block_words + ((slot + item) & 31u);
    let index = first + item;
    let v1 = v0;
    let v2 = f32(i32(index));
    let v3 = random_key(v2);
    let v5 = v4;
    let v7 = v6;
    let v9 = v8;
    let v11 = v10;
    let v12 = op_random(v3, v5, v7, v9, v11);
    let v14 = v13;
    let v15 = op_mix(v1, v12, v14);
    records[record + at0] = bitcast<u32>(v15);
    item += lanes;
    if (item >= tile.z) { break; }
  }
}
