/** Asks for files to read. Fails as cancelled if the user chooses none. */
export function chooseFiles(accept: string, multiple = false): Promise<File[]> {
  return new Promise((resolve, reject) => {
    const input = Object.assign(document.createElement('input'), { type: 'file', accept, multiple });
    input.oncancel = () => reject(new DOMException('No file was chosen.', 'AbortError'));
    input.onchange = () => input.files?.length && resolve([...input.files]);
    input.click();
  });
}
