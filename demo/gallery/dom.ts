export function find<T extends Element>(selector: string, Type: new () => T): T {
  const found = document.querySelector(selector);
  if (!(found instanceof Type)) throw new Error(`The page has no ${selector}.`);
  return found;
}

/** Strings among the children become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}
