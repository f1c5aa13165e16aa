/** Asks for files to read. Fails as cancelled if the user chooses none. */
export function chooseFiles(accept: string, multiple = false): Promise<File[]> {
  return new Promise((resolve, reject) => {
    const input = Object.assign(document.createElement('input'), { type: 'file', accept, multiple });
    input.oncancel = () => reject(new DOMException('No file was chosen.', 'AbortError'));
    input.onchange = () => input.files?.length && resolve([...input.files]);
    input.click();
  });
}

/** Whether a file ends in one of the extensions that a chooser is given as `accept`. */
export const isAccepted = (accept: string, { name }: File): boolean =>
  accept.split(',').some((type) => name.toLowerCase().endsWith(type));
