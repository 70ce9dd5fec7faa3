/** Nothing where the browser has no private file system, as in some private windows. */
export async function privateFolder(name: string): Promise<FileSystemDirectoryHandle | undefined> {
  const root = await navigator.storage?.getDirectory().catch(() => undefined);
  return root?.getDirectoryHandle(name, { create: true });
}
