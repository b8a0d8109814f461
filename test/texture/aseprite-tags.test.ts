import { expect, test } from 'vitest';
import { parseAtlas } from 'leveret';

/** Names and tags are parted by commas, and a tag is its name, its first frame and its last. */
function play(names: string, tags: string) {
  const frameTags = tags
    .split(', ')
    .map((tag) => tag.split(' '))
    .map(([name, from, to]) => ({ name, from: Number(from), to: Number(to) }));
  const frames = names.split(', ').map((filename) => ({ filename, frame: { x: 0, y: 0, w: 1, h: 1 } }));
  const atlas = parseAtlas({ frames, meta: { frameTags } });
  return Object.entries(atlas.animations).map(
    ([name, run]) => `${name}: ${run.frames.map((at) => atlas.names[at]).join(', ')}`,
  );
}

test.each([
  ['empty frames left out', 'p 0, p 2, p 3, p 4', 'idle 0 1, run 2 3', ['idle: p 0', 'run: p 2, p 3']],
  ['and the last too', 'p 0.ase, p 2.ase, p 3.ase', 'idle 0 1, run 2 4', ['idle: p 0.ase', 'run: p 2.ase, p 3.ase']],
  ['the first left out', 'p 1, p 2, p 3', 'idle 0 1, run 2 3', ['idle: p 1', 'run: p 2, p 3']],
  ['a tag with all its frames left out', 'p 0, p 3', 'gone 1 2, last 3 3', ['last: p 3']],
  ['names that count from 1', 'p 1, p 2, p 3', 'idle 0 0, run 1 2', ['idle: p 1', 'run: p 2, p 3']],
  ['names with no numbers', 'a, b, c', 'fits 1 2, long 1 3', ['fits: b, c']],
  [
    'two sprites, named by their tags',
    'cat 0, cat 1, dog 0, dog 1',
    'dog 0 1, cat 0 1',
    ['dog: dog 0, dog 1', 'cat: cat 0, cat 1'],
  ],
  ['or by the start of them', 'a cat 0, a cat 1, dog 0, dog 1', 'dog_run 1 1', ['dog_run: dog 1']],
  [
    'or told by their order',
    'cat 0, cat 1, dog 0, dog 1, dog 2',
    'sit 0 0, run 1 1, run 0 1, beg 2 2',
    ['sit: cat 0', 'run: cat 1', 'run#2: dog 0, dog 1', 'beg: dog 2'],
  ],
  ['or not to be told', 'cat 0, cat 1, dog 0, dog 1', 'run 0 1', []],
  ['layers apart', 'p (a) 0, p (a) 2, p (b) 0, p (b) 1, p (b) 2', 'run 1 2', ['run: p (a) 2']],
  ['tags apart', 'p #idle 0, p #run 0, p #run 1', 'idle 0 1, run 2 3', ['idle: p #idle 0', 'run: p #run 0, p #run 1']],
  [
    'named by tag and its own count',
    'idle 0, idle 1, run 0, run 1, run 2',
    'idle 0 1, run 2 4',
    ['idle: idle 0, idle 1', 'run: run 0, run 1, run 2'],
  ],
  [
    'names that repeat',
    'p 0, p 1, p 2, p 3',
    'run 0 0, run#2 1 1, run 2 2, run 3 3',
    ['run: p 0', 'run#2: p 1', 'run#3: p 2', 'run#4: p 3'],
  ],
  ['a tag that runs backwards', 'p 0, p 1', 'bad 1 0, good 0 1', ['good: p 0, p 1']],
])('%s', (_, names, tags, expected) => {
  expect(play(names, tags)).toEqual(expected);
});
