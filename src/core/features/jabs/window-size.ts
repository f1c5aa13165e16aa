/** A window's size is the number of frames on each side of its center. */
export const DEFAULT_WINDOW_SIZE = 5;

/** A minute on each side. The work grows with the size, so this stops a slip of the finger from running for days. */
export const MAX_WINDOW_SIZE = 1800;
