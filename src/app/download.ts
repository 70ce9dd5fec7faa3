/** The browser needs the address only until the download has begun. */
const ADDRESS_LIFE_MS = 60_000;

/** Hands a file to the browser's downloads. */
export function download(contents: Blob, name: string): void {
  const href = URL.createObjectURL(contents);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), ADDRESS_LIFE_MS);
}

/** Asks for files. It must be called from a click or a key press. */
export function pickFiles(multiple: boolean = true): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}

export async function pickFile(): Promise<File | undefined> {
  return (await pickFiles(false))[0];
}
