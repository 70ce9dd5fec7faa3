/** The browser needs the address only until the download has begun. */
const ADDRESS_LIFE_MS = 60_000;

/** Chromium drops downloads that come more than ten a second. */
const DOWNLOAD_INTERVAL_MS = 150;

let nextDownloadAt = 0;

/** Hands a file to the browser's downloads. */
export function download(contents: Blob, name: string): void {
  const start = (): void => {
    const href = URL.createObjectURL(contents);
    Object.assign(document.createElement('a'), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), ADDRESS_LIFE_MS);
  };
  const wait = Math.max(0, nextDownloadAt - performance.now());
  nextDownloadAt = performance.now() + wait + DOWNLOAD_INTERVAL_MS;
  if (wait > 0) setTimeout(start, wait);
  else start();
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
