/** A problem with what the user gave us. Its message is shown as it is, so it says the cause and what to do. */
export class InputError extends Error {
  override name = 'InputError';
}

/** An InputError about one file: "cage.mp4: the file is empty. Copy it again." */
export function fileError(file: string, problem: string, cause?: unknown): InputError {
  return new InputError(`${file}: ${problem}`, { cause });
}

// Errors lose their class on the way out of a worker but keep their name, so these test the name.

export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === 'InputError';
}

export function isCancellation(error: unknown): boolean {
  return error instanceof Error && error.name === 'AbortError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
