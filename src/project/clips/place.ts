/** Recordings are never looked for in `boutline/`. */
export const CLIP_FOLDER = 'boutline/clips';

/** A project's folder takes a file in one piece, so the app holds each finished clip in memory. */
export const MAX_SAVED_FRAMES = 18_000;
