import { element } from './dom.js';

/** Enough for the demos' own source. */
const TOKEN =
  /(?<comment>\/\/.*|\/\*[^]*?\*\/)|(?<text>'[^'\n]*'|`[^`]*`)|(?<number>\b\d[\d_.]*\b)|(?<keyword>\b(?:import|export|from|default|const|let|async|await|function|return|new|for|of|if|as|type|void)\b)|(?<call>\b\w+(?=\())/g;

export function highlight(source: string): (Node | string)[] {
  const parts: (Node | string)[] = [];
  let done = 0;
  for (const match of source.matchAll(TOKEN)) {
    const [className] = Object.entries(match.groups!).find(([, text]) => text !== undefined)!;
    parts.push(source.slice(done, match.index), element('span', { className }, match[0]));
    done = match.index + match[0].length;
  }
  return [...parts, source.slice(done)];
}
