// Where a canvas's picture lies on the page: inside its border and padding, and under any zoom or scale.

export interface ContentBox {
  /** In the viewport's coordinates, which pointer events have too. */
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /** True if a zoom or a transform makes those differ from its own CSS pixels. */
  readonly scaled: boolean;
  /** Its own CSS pixels across and down. */
  readonly size: readonly [number, number];
}

export function contentBoxOf(element: HTMLElement): ContentBox {
  const rect = element.getBoundingClientRect();
  const style = getComputedStyle(element);
  const length = (name: string): number => parseFloat(style.getPropertyValue(name)) || 0;
  const inset = (side: string): number => length(`border-${side}-width`) + length(`padding-${side}`);
  const along = (
    size: 'width' | 'height',
    near: 'left' | 'top',
    far: string,
  ): [start: number, length: number, scale: number] => {
    const insets = inset(near) + inset(far);
    const outer = length(size) + (style.boxSizing === 'border-box' ? 0 : insets);
    const scale = outer > 0 ? rect[size] / outer : 1;
    return [rect[near] + scale * inset(near), rect[size] - scale * insets, scale];
  };
  const [left, width, across] = along('width', 'left', 'right');
  const [top, height, down] = along('height', 'top', 'bottom');
  return {
    left,
    top,
    width,
    height,
    size: [width / (across || 1), height / (down || 1)],
    scaled: Math.abs(across - 1) + Math.abs(down - 1) > 1e-3,
  };
}

/** The device pixels that the page gives the picture: each edge goes to the nearest. Undefined if it is scaled anyway. */
export function snappedSize(element: HTMLElement, ratio: number): number[] | undefined {
  const { left, top, width, height, scaled } = contentBoxOf(element);
  const snapped = (start: number, length: number): number =>
    Math.round((start + length) * ratio) - Math.round(start * ratio);
  return scaled ? undefined : [snapped(left, width), snapped(top, height)];
}

/** A point of the page's viewport, on a picture of this size that fills the box. */
export function locateIn(
  { left, top, width, height }: ContentBox,
  size: readonly number[],
  clientX: number,
  clientY: number,
): [number, number] {
  return [(clientX - left) * (width > 0 ? size[0] / width : 1), (clientY - top) * (height > 0 ? size[1] / height : 1)];
}
