// For channels whose value others follow.

alias RecordWord = u32;

fn is_wanted(destination: u32) -> bool { return true; }

fn store(destination: u32, members: u32, value: Wide) { sources[destination] = wide_pack(value); }
