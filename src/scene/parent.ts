/** What can have children. */
export type Parent = import('./container.js').Container | import('./sprite.js').Sprite | import('./sprite.js').Batch;

// Within the block below, `Parent` would mean that module's own.
type AnyParent = Parent;

declare module './drawable.js' {
  interface Relatives {
    parent: AnyParent;
  }
}
