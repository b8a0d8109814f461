// `createImageBitmap` can't read an SVG file, but an image element can, once the file has a size.
import { fail } from '../base/error.js';

/** Servers and file pickers don't always give the type. */
export async function isSvg(blob: Blob): Promise<boolean> {
  if (blob.type.startsWith('image/')) return blob.type.startsWith('image/svg');
  const start = await blob.slice(0, 2048).text();
  return /^\s*</.test(start) && /<svg[\s>]/.test(start) && !/<html|<!doctype html/i.test(start);
}

/** A side that is missing or a percentage comes from the `viewBox`. */
async function withSize(blob: Blob): Promise<Blob> {
  const svg = new DOMParser().parseFromString(await blob.text(), 'image/svg+xml').documentElement;
  const unchanged = blob.slice(0, blob.size, 'image/svg+xml');
  if (!(svg instanceof SVGSVGElement)) return unchanged;
  const [width, height] = (['width', 'height'] as const).map((side) =>
    /^\s*[\d.][^%]*$/.test(svg.getAttribute(side) ?? '') ? svg[side].baseVal : undefined,
  );
  const box = svg.viewBox.baseVal as DOMRect | null;
  if ((width && height) || !box?.width || !box.height) return unchanged;
  const given = width ?? height;
  const scale = given ? given.valueInSpecifiedUnits / (width ? box.width : box.height) : 1;
  const unit = /[a-z]*$/i.exec(given?.valueAsString ?? '')![0];
  svg.setAttribute('width', `${box.width * scale}${unit}`);
  svg.setAttribute('height', `${box.height * scale}${unit}`);
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: 'image/svg+xml' });
}

export async function decodeSvg(blob: Blob): Promise<HTMLImageElement> {
  if (typeof Image === 'undefined') fail("a worker can't read SVG, so load it on the page and send an ImageBitmap");
  const image = new Image();
  image.src = URL.createObjectURL(await withSize(blob));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  return image;
}
