// A video has no frame to give while it loads, seeks or waits for data.

/** @internal */
export const isVideo = (source: object): source is HTMLVideoElement => 'videoWidth' in source;

/** @internal */
export const hasFrame = (video: HTMLVideoElement): boolean => video.readyState >= video.HAVE_CURRENT_DATA;

/** @internal Waits for a video that is seeking. If it fails or loses its source meanwhile, reading it will say so. */
export async function whenSought(video: HTMLVideoElement): Promise<void> {
  while (video.seeking && !video.error) {
    const waiting = new AbortController();
    await new Promise((resolve) => {
      for (const type of ['seeked', 'error', 'emptied']) video.addEventListener(type, resolve, waiting);
    });
    waiting.abort();
  }
}
