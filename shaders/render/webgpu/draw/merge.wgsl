// One step of a stable merge sort. The file that follows supplies `key_at` and `move_entry`.

// The list is sorted in stretches of `width`. This merges two neighbours, but writes only `count` of the result, from `first` on.
// A binary search finds how many of the entries before that come from the left stretch, so threads need no word with each other.
fn merge(first: u32, count: u32, width: u32, length: u32) {
  let start = first & ~(2u * width - 1u);
  let middle = min(start + width, length);
  let end = min(middle + width, length);
  var left = max(first + middle, start + end) - end;
  var high = min(first, middle);
  while (left < high) {
    let probe = (left + high) >> 1u;
    if (key_at(probe) <= key_at(first + middle - 1u - probe)) { left = probe + 1u; } else { high = probe; }
  }
  var right = first + middle - left;
  var keys = vec2u(key_at(min(left, end - 1u)), key_at(min(right, end - 1u)));
  for (var at = first; at < min(first + count, end); at++) {
    let takes_left = left < middle && (right == end || keys.x <= keys.y);
    let taken = select(right, left, takes_left);
    move_entry(select(keys.y, keys.x, takes_left), taken, at);
    let next = key_at(min(taken + 1u, end - 1u));
    keys = select(vec2u(keys.x, next), vec2u(next, keys.y), takes_left);
    left += u32(takes_left);
    right += u32(!takes_left);
  }
}
