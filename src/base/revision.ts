/** Counts assignments and clock changes. A cached property value holds while this stands still. */
export const revision = { count: 0 };
